const STATUS_CODES = new Map(
  Object.entries({
    ok: 200,
    created: 201,
    accepted: 202,
    nocontent: 204,
    movedpermanently: 301,
    found: 302,
    seeother: 303,
    notmodified: 304,
    badrequest: 400,
    unauthorized: 401,
    paymentrequired: 402,
    forbidden: 403,
    notfound: 404,
    methodnotallowed: 405,
    conflict: 409,
    gone: 410,
    preconditionfailed: 412,
    payloadtoolarge: 413,
    requestentitytoolarge: 413,
    unsupportedmediatype: 415,
    unprocessableentity: 422,
    locked: 423,
    toomanyrequests: 429,
    internalservererror: 500,
    notimplemented: 501,
    badgateway: 502,
    serviceunavailable: 503,
    gatewaytimeout: 504,
  }),
);

/** The code behind `http.StatusNotFound`, `HttpStatus.NOT_FOUND` or `status.HTTP_404_NOT_FOUND`. */
export function statusNamed(chain: string[]): number | undefined {
  const name = chain.slice(-2).join('').toLowerCase().replaceAll('_', '');
  const digits = /^status(?:codesstatus|http)(\d{3})/.exec(name)?.[1];
  if (digits) return Number(digits);
  return STATUS_CODES.get(/^(?:httpstatus|statuscode)(?:codes?|s(?=[^e]))?([a-z]+)$/.exec(name)?.[1] ?? '');
}
