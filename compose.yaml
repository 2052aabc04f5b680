# One receiver, two workers and Redis. `intent serve --register URL` writes the .env that they read.
x-app: &app
  build: .
  env_file: .env
  depends_on: [redis]
  restart: unless-stopped
  stop_grace_period: 30s

services:
  receiver:
    <<: *app
    environment: { INTENT_ROLE: receiver, REDIS_URL: 'redis://redis:6379' }
    ports: ['127.0.0.1:3000:3000']

  worker:
    <<: *app
    environment: { INTENT_ROLE: worker, REDIS_URL: 'redis://redis:6379' }
    deploy: { replicas: 2 }
    # Each worker has a cache of its own.
    volumes: [/cache]

  redis:
    image: redis:7-alpine
    command: [redis-server, --appendonly, 'yes', --maxmemory-policy, noeviction]
    restart: unless-stopped
    volumes: ['redis:/data']

volumes:
  redis:
