// A Swagger UI plugin that makes "Try it out" send what the spec describes.

const FORM = /^(multipart\/form-data|application\/x-www-form-urlencoded)$/;

export function callsPlugin({ fn: { buildRequest, execute }, React }) {
  return {
    // The first makes the curl line that the page shows, and the second makes the call.
    fn: {
      buildRequest: (call) => buildRequest(withExactForm(call)),
      execute: (call) => execute(withoutLoginPrompt(withExactForm(call))),
    },
    wrapComponents: {
      // "Send empty value" starts unticked, so that an optional field that is left blank is absent.
      ParameterIncludeEmpty: (Original) => (props) => {
        const isIncludedOptions = { ...props.isIncludedOptions, defaultValue: false };
        return React.createElement(Original, { ...props, isIncludedOptions });
      },
    },
  };
}

const isFile = (value) => value instanceof Blob;
const operationOf = (call) => call.spec.paths?.[call.pathName]?.[call.method];

// Swagger UI sends a form's list as `tags=ash,tin`, where OpenAPI's default is `tags=ash&tags=tin`. It also tries each
// field as JSON, which turns the text "1.50" into "1.5". So this states the default, and quotes what is text.
function withExactForm(call) {
  const media = operationOf(call)?.requestBody?.content?.[call.requestContentType];
  if (!media || !FORM.test(call.requestContentType) || call.requestBody?.constructor !== Object) return call;
  const fields = Object.entries(call.requestBody).flatMap(([name, value]) => {
    const isList = Array.isArray(value);
    if (isList && (media.schema?.properties?.[name]?.items?.format === "binary" || value.some(isFile))) {
      // A picker in which no file was chosen holds a sample text.
      return value.some(isFile) ? [[name, value.filter(isFile)]] : [];
    }
    // `call.spec` is a copy that was made for this call.
    if (isList) (media.encoding ??= {})[name] = listEncoding(media.encoding[name]);
    const isText = typeof value === "string" && !/^\s*[[{]/.test(value);
    return [[name, isList || isText ? JSON.stringify(value) : value]];
  });
  return { ...call, requestBody: Object.fromEntries(fields) };
}

const listEncoding = (declared) => (declared?.style || declared?.contentType ? declared : { explode: true, ...declared });

// A browser answers a 401 that asks for Basic with a login prompt of its own, and then keeps the password. It does not
// if the call omits "credentials", which keeps the Authorization header that Swagger UI sets, but drops all cookies.
function withoutLoginPrompt(call) {
  const schemes = call.spec.securityDefinitions ?? call.spec.components?.securitySchemes ?? {};
  const operation = operationOf(call);
  const accepted = (operation?.security ?? call.spec.security ?? []).flatMap(Object.keys).map((name) => schemes[name]);
  const isBasic = (scheme) => /^basic$/i.test(scheme?.scheme ?? scheme?.type);
  const isCookie = (carrier) => carrier?.in === "cookie";
  if (!accepted.some(isBasic) || [...accepted, ...(operation?.parameters ?? [])].some(isCookie)) return call;

  const requestInterceptor = async (original) => {
    const request = await call.requestInterceptor(original);
    // A login may be answered with the session cookie that other operations need.
    const maySetCookie = request.headers.Authorization && Object.values(schemes).some(isCookie);
    if (!maySetCookie && (await isOpenWithoutCookies())) request.credentials = "omit";
    return request;
  };
  return { ...call, requestInterceptor };
}

// Behind a proxy's login, no call gets through without its cookie. Fetching this script without one shows if that is so.
const isOpenWithoutCookies = () =>
  fetch(import.meta.url, { method: "HEAD", credentials: "omit", redirect: "error", cache: "no-store" }).then(
    (response) => response.ok,
    () => false,
  );
