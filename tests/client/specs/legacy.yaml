swagger: "2.0"
info: {title: Schemes for each operation and credentials as parameters, version: "1"}
host: legacy.example
basePath: /v1
schemes: [http]
securityDefinitions:
  login: {type: basic}
  unused: {type: apiKey, in: header, name: X-Session}
paths:
  /news:
    get:
      operationId: news
      parameters:
        - {name: authorization, in: header, type: string}
        - {name: Proxy-Authorization, in: header, type: string}
        - {name: Cookie, in: header, type: string}
        - {name: x-session, in: header, type: string}
        - {name: X-Trace, in: header, type: string}
        - {name: access_token, in: query, type: string}
      responses:
        "204":
          description: Nothing new
          headers: {Set-Cookie: {type: string}, X-Session: {type: string}, ETag: {type: string}}
  /account:
    get:
      operationId: account
      schemes: [https]
      security: [{login: []}]
      responses: {"204": {description: Known}}
