swagger: "2.0"
info:
  title: Users
  version: "1.0"
  description: |
    Start with **POST /users**. Then press **Authorize**, and give the same email and password,
    here or in the notes API.
consumes: [application/json]
produces: [application/json, application/problem+json]
tags:
  - {name: users, description: Accounts and their sessions.}

securityDefinitions:
  password:
    type: basic
    description: The user name is the email.
security:
  - password: []

paths:
  /users:
    post:
      operationId: signUp
      summary: Sign up
      tags: [users]
      security: []
      parameters:
        - {name: user, in: body, required: true, schema: {$ref: "#/definitions/NewUser"}}
      responses:
        201: {description: The new user., schema: {$ref: "#/definitions/User"}}
        400: {$ref: "#/responses/Invalid"}
        409: {$ref: "#/responses/EmailTaken"}

  /users/me:
    get:
      operationId: getMe
      summary: Read your account
      tags: [users]
      responses:
        200: {description: Your account., schema: {$ref: "#/definitions/User"}}
        401: {$ref: "#/responses/Unauthorized"}
    patch:
      operationId: updateMe
      summary: Change your account
      description: What is absent stays as it is. A new password ends all of your sessions.
      tags: [users]
      parameters:
        - {name: changes, in: body, required: true, schema: {$ref: "#/definitions/UserPatch"}}
      responses:
        200: {description: Your account., schema: {$ref: "#/definitions/User"}}
        400: {$ref: "#/responses/Invalid"}
        401: {$ref: "#/responses/Unauthorized"}
        409: {$ref: "#/responses/EmailTaken"}

  /sessions:
    post:
      operationId: signIn
      summary: Get a bearer token for the notes API
      tags: [users]
      responses:
        201: {description: The token. It is not shown again., schema: {$ref: "#/definitions/Session"}}
        401: {$ref: "#/responses/Unauthorized"}

responses:
  Invalid:
    description: The request breaks this spec.
    schema: {$ref: "problem.yaml#/Problem"}
  Unauthorized:
    description: The email or the password is wrong.
    schema: {$ref: "problem.yaml#/Problem"}
  EmailTaken:
    description: The email is taken.
    schema: {$ref: "problem.yaml#/Problem"}

definitions:
  Name:
    type: string
    minLength: 1
    maxLength: 80
    pattern: '^[^\x00-\x1f]*$'
    example: Ada

  Friend:
    type: object
    required: [name]
    properties:
      name: {$ref: "#/definitions/Name"}
      email: {type: string, format: email}
    example: {name: Charles, email: charles@example.com}

  Friends:
    type: array
    maxItems: 100
    items: {$ref: "#/definitions/Friend"}

  Profile:
    type: object
    required: [email, name]
    properties:
      email: {type: string, format: email, example: ada@example.com, x-column: {unique: true}}
      name: {$ref: "#/definitions/Name"}
      friends:
        allOf: [{$ref: "#/definitions/Friends"}]
        default: []

  NewUser:
    allOf:
      - $ref: "#/definitions/Profile"
      - required: [password]
        properties:
          password: &password {type: string, format: password, minLength: 8, maxLength: 200, example: correct-horse, x-column: false}

  User:
    x-table:
      name: users
      convertFrom: [NewUser, UserPatch]
      addColumns:
        passwordHash: {type: text}
    allOf:
      - required: [id]
        properties:
          id: {type: integer, format: int64, readOnly: true, x-primary-key: true}
      - $ref: "#/definitions/Profile"

  UserPatch:
    type: object
    properties:
      name: {$ref: "#/definitions/Name"}
      friends: {$ref: "#/definitions/Friends"}
      email: {type: string, format: email, example: ada@example.com}
      password: *password

  Session:
    x-table:
      name: sessions
      addColumns:
        tokenHash: {type: bytes}
    x-primary-key: [tokenHash]
    type: object
    required: [token, userId, expiresAt]
    properties:
      token: {type: string, x-column: false}
      userId: {type: integer, format: int64, x-column: {references: User, onDelete: cascade}}
      expiresAt: {type: string, format: date-time, x-column: {index: true}}
