# A part that both specs refer to. With no `openapi` or `swagger` key, it is no spec itself.
Problem:
  description: Why a request was refused, as in RFC 9457.
  type: object
  required: [status, title, detail]
  properties:
    title: {type: string}
    status: {type: integer}
    detail: {type: string}
    errors:
      type: array
      items:
        type: object
        properties:
          in: {type: string}
          name: {type: string}
          pointer: {type: string}
          keyword: {type: string}
          detail: {type: string}
