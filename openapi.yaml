openapi: 3.1.0
info:
  title: wikiwire
  version: 0.3.0
  description: Every method is also served over XML-RPC and JSON-RPC 2.0, with its parameters in the order shown.
servers:
  - url: http://127.0.0.1:3000
security:
  - basic: []
  - bearer: []
  - cookie: []
  - oauth1: []
  - {}
paths:
  /jsonrpc/audit.list:
    post:
      operationId: audit.list
      tags:
        - audit
      summary: Sign-ins, and changes to who may do what. Newest first.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    actor:
                      description: A login, or one of `(operator)`, `(directory)` and `(provider)`.
                      type: string
                    action:
                      description: Such as `acl.set`, or `acl.*` for all of a kind.
                      type: string
                    target:
                      type: string
                    since:
                      description: A Unix time. Milliseconds and dates are understood too.
                      type: integer
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 100
                    cursor:
                      description: The `next` of the previous result.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      events:
                        type: array
                        items:
                          type: object
                          properties:
                            time:
                              type: string
                              format: date-time
                            actor:
                              type: string
                              description: Empty for someone unknown.
                            address:
                              type: string
                            action:
                              type: string
                            target:
                              type: string
                            via:
                              type: string
                              description: The kind of credential, such as `cookie`, or `local` for the command line.
                            before:
                              type: object
                              propertyNames:
                                type: string
                              additionalProperties: {}
                            after:
                              type: object
                              propertyNames:
                                type: string
                              additionalProperties: {}
                            reason:
                              type: string
                            count:
                              description: How many refusals it sums up.
                              type: integer
                          required:
                            - time
                            - actor
                            - address
                            - action
                            - target
                            - via
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - events
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 311 The provided value is not a valid timestamp'
  /jsonrpc/auth.changePassword:
    post:
      operationId: auth.changePassword
      tags:
        - auth
      summary: Changes the caller's own password, and ends their sessions.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                oldPassword:
                  type: string
                newPassword:
                  type: string
              required:
                - oldPassword
                - newPassword
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32004 The sign-in backend cannot do this; -32003 Too many requests'
  /jsonrpc/auth.countUsers:
    post:
      operationId: auth.countUsers
      tags:
        - auth
      summary: How many users pass a filter.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    user:
                      default: ''
                      description: A part that it must contain.
                      type: string
                    name:
                      default: ''
                      description: A part that it must contain.
                      type: string
                    mail:
                      default: ''
                      description: A part that it must contain.
                      type: string
                    group:
                      default: ''
                      description: A part that it must contain.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32004 The sign-in backend cannot do this'
  /jsonrpc/auth.createToken:
    post:
      operationId: auth.createToken
      tags:
        - auth
      summary: Makes a Bearer token, which is shown only now. It is never stronger or longer-lived than the credential that asks.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    scopes:
                      description: By default `read`, `write` and `media`.
                      type: array
                      items:
                        type: string
                        enum:
                          - read
                          - write
                          - media
                          - admin
                    expiresIn:
                      description: In seconds.
                      type: integer
                      minimum: 1
                      maximum: 3153600000
              required:
                - name
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      token:
                        type: string
                    required:
                      - id
                      - token
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/auth.endSessions:
    post:
      operationId: auth.endSessions
      tags:
        - auth
      summary: Ends one of the caller's sessions, or all but the one in use.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    id:
                      description: Only this one.
                      type: string
                    user:
                      description: "For an administrator: another user's."
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/auth.getAbilities:
    post:
      operationId: auth.getAbilities
      tags:
        - auth
      summary: What the sign-in backend can do besides checking passwords. `password` and `details` are those of the caller's own account.
      description: For users who are signed in, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                      enum:
                        - list
                        - count
                        - add
                        - remove
                        - rename
                        - details
                        - password
                        - groups
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/auth.getSignInOptions:
    post:
      operationId: auth.getSignInOptions
      tags:
        - auth
      summary: What a sign-in form can offer besides a password.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      providers:
                        type: array
                        items:
                          type: object
                          properties:
                            label:
                              type: string
                            url:
                              type: string
                          required:
                            - label
                            - url
                        description: Send the browser to `url`. Its parameter `next` says where to return.
                      resetUrl:
                        description: The page for a forgotten password, if the wiki sends mail.
                        type: string
                    required:
                      - providers
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/auth.inviteUser:
    post:
      operationId: auth.inviteUser
      tags:
        - auth
      summary: Sends a user a link to choose their first password. It works once, for a week.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    byMail:
                      description: False gives the link even if it could be mailed.
                      type: boolean
              required:
                - user
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      mailed:
                        type: boolean
                      url:
                        description: The link, for you to pass on, if it is not mailed.
                        type: string
                    required:
                      - mailed
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 406 The user does not exist; -32004 The sign-in backend cannot do this'
  /jsonrpc/auth.listSessions:
    post:
      operationId: auth.listSessions
      tags:
        - auth
      summary: The caller's sessions, oldest first.
      description: For users who are signed in, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    user:
                      description: "For an administrator: another user's."
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        address:
                          type: string
                          description: Where it was started.
                        created:
                          type: string
                          format: date-time
                        expires:
                          type: string
                          format: date-time
                        current:
                          type: boolean
                          description: Whether this call uses it.
                      required:
                        - id
                        - address
                        - created
                        - expires
                        - current
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/auth.listTokens:
    post:
      operationId: auth.listTokens
      tags:
        - auth
      summary: The caller's Bearer tokens, and one entry for each application that they have authorised.
      description: For users who are signed in, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    user:
                      description: "For an administrator: another user's, or with `*` everyone's."
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        name:
                          type: string
                        kind:
                          type: string
                          description: '`bearer` or `oauth`.'
                        user:
                          type: string
                        scopes:
                          type: array
                          items:
                            type: string
                        created:
                          type: string
                          format: date-time
                        expires:
                          type: string
                          format: date-time
                      required:
                        - id
                        - name
                        - kind
                        - user
                        - scopes
                        - created
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/auth.listUsers:
    post:
      operationId: auth.listUsers
      tags:
        - auth
      summary: Users, in login order.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    user:
                      default: ''
                      description: A part that it must contain.
                      type: string
                    name:
                      default: ''
                      description: A part that it must contain.
                      type: string
                    mail:
                      default: ''
                      description: A part that it must contain.
                      type: string
                    group:
                      default: ''
                      description: A part that it must contain.
                      type: string
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 100
                    cursor:
                      description: The `next` of the previous result.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      users:
                        type: array
                        items:
                          type: object
                          properties:
                            login:
                              type: string
                            name:
                              type: string
                            mail:
                              type: string
                            groups:
                              type: array
                              items:
                                type: string
                            disabled:
                              description: True while they are suspended.
                              type: boolean
                          required:
                            - login
                            - name
                            - mail
                            - groups
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - users
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32004 The sign-in backend cannot do this'
  /jsonrpc/auth.requestPasswordReset:
    post:
      operationId: auth.requestPasswordReset
      tags:
        - auth
      summary: Asks for such a link by mail. The answer is true whether or not there is such an account.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
                  description: A login or a mail address.
              required:
                - user
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32004 The sign-in backend cannot do this; -32003 Too many requests'
  /jsonrpc/auth.resetPassword:
    post:
      operationId: auth.resetPassword
      tags:
        - auth
      summary: Sets the password for an invitation or a reset, for a frontend that draws its own page.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                token:
                  type: string
                  description: The link's parameter `token`.
                newPassword:
                  type: string
              required:
                - token
                - newPassword
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      login:
                        type: string
                    required:
                      - login
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found; 136 Refused by a plugin'
  /jsonrpc/auth.revokeToken:
    post:
      operationId: auth.revokeToken
      tags:
        - auth
      summary: Ends a Bearer token or all of an application's access for its user, and every token made with those.
      description: For users who are signed in.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  description: By default the token in use. To end any other needs the scope `write`.
                  type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/auth.sendPasswordReset:
    post:
      operationId: auth.sendPasswordReset
      tags:
        - auth
      summary: Sends a user a link to choose a new password. It works once, for an hour.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    byMail:
                      description: False gives the link even if it could be mailed.
                      type: boolean
              required:
                - user
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      mailed:
                        type: boolean
                      url:
                        description: The link, for you to pass on, if it is not mailed.
                        type: string
                    required:
                      - mailed
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 406 The user does not exist; -32004 The sign-in backend cannot do this'
  /jsonrpc/auth.updateProfile:
    post:
      operationId: auth.updateProfile
      tags:
        - auth
      summary: Changes the caller's own name or mail address. Needs a password or a cookie.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                profile:
                  default: {}
                  type: object
                  properties:
                    name:
                      type: string
                    mail:
                      type: string
                    currentPassword:
                      description: Needed for a new mail address, in a session.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 402 empty or invalid user name; 403 empty or invalid mail address; -32004 The sign-in backend cannot do this; -32003 Too many requests; 136 Refused by a plugin'
  /jsonrpc/auth.updateUser:
    post:
      operationId: auth.updateUser
      tags:
        - auth
      summary: Changes what is given. A new login keeps the tokens, access rules and locks; a new password ends the sessions.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
                changes:
                  default: {}
                  type: object
                  properties:
                    login:
                      type: string
                    name:
                      type: string
                    mail:
                      type: string
                    groups:
                      type: array
                      items:
                        type: string
                    password:
                      type: string
                    disabled:
                      description: True suspends them, and false lets them in again.
                      type: boolean
              required:
                - user
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 406 The user does not exist; 405 The user already exists; 401 empty or invalid user; 402 empty or invalid user name; 403 empty or invalid mail address; -32004 The sign-in backend cannot do this; 136 Refused by a plugin'
  /jsonrpc/core.aclCheck:
    post:
      operationId: core.aclCheck
      tags:
        - core
      summary: The caller's level on a page or `namespace:*`. An administrator may ask for another user or groups.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                user:
                  default: ''
                  type: string
                groups:
                  type: array
                  items:
                    type: string
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.appendPage:
    post:
      operationId: core.appendPage
      tags:
        - core
      summary: Adds text to the end of a page, or creates it. Simultaneous calls all land.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                text:
                  type: string
                summary:
                  default: ''
                  type: string
                isminor:
                  type: boolean
              required:
                - page
                - text
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 132 Refusing to write an empty new wiki page; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin'
  /jsonrpc/core.deleteMedia:
    post:
      operationId: core.deleteMedia
      tags:
        - core
      summary: Deletes a file that no page uses. Its history stays.
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                media:
                  type: string
                  description: A media id; it is cleaned first.
              required:
                - media
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 231 Empty or invalid media ID given; 221 The requested file does not exist; 232 File is still referenced; 136 Refused by a plugin'
  /jsonrpc/core.getAPIVersion:
    post:
      operationId: core.getAPIVersion
      tags:
        - core
      summary: The version of DokuWiki's API that is served.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.getMedia:
    post:
      operationId: core.getMedia
      tags:
        - core
      summary: A file's content, as base64 in a string.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                media:
                  type: string
                  description: A media id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - media
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 231 Empty or invalid media ID given; 221 The requested file does not exist'
  /jsonrpc/core.getMediaHistory:
    post:
      operationId: core.getMediaHistory
      tags:
        - core
      summary: Twenty entries of a file's history, newest first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                media:
                  type: string
                  description: A media id; it is cleaned first.
                first:
                  description: How many entries to skip.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - media
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        author:
                          type: string
                        ip:
                          type: string
                          description: Empty unless an administrator asks.
                        summary:
                          type: string
                        type:
                          type: string
                          description: C created, E edited, e minor edit, D deleted, R reverted.
                        sizechange:
                          type: integer
                      required:
                        - id
                        - revision
                        - author
                        - ip
                        - summary
                        - type
                        - sizechange
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.getMediaInfo:
    post:
      operationId: core.getMediaInfo
      tags:
        - core
      summary: Details of a file. `author` and `hash` are filled in only if asked for.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                media:
                  type: string
                  description: A media id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
                author:
                  type: boolean
                hash:
                  type: boolean
              required:
                - media
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      revision:
                        type: integer
                      size:
                        type: integer
                      permission:
                        type: integer
                      isimage:
                        type: boolean
                      hash:
                        type: string
                        description: The MD5 of the content, if asked for.
                      author:
                        type: string
                      mime:
                        type: string
                      width:
                        description: Of a picture, as it is shown.
                        type: integer
                      height:
                        type: integer
                      name:
                        type: string
                        description: The name that it was uploaded with.
                      modified:
                        description: The date that it was uploaded with, or else that of the upload.
                        type: string
                        format: date-time
                      taken:
                        description: Of a photo, by the camera's clock, such as `2026-03-01T14:05:00`.
                        type: string
                      caption:
                        type: string
                      camera:
                        type: string
                    required:
                      - id
                      - revision
                      - size
                      - permission
                      - isimage
                      - hash
                      - author
                      - mime
                      - name
                      - modified
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 231 Empty or invalid media ID given; 221 The requested file does not exist'
  /jsonrpc/core.getMediaUsage:
    post:
      operationId: core.getMediaUsage
      tags:
        - core
      summary: The pages that use a file.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                media:
                  type: string
                  description: A media id; it is cleaned first.
              required:
                - media
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 231 Empty or invalid media ID given'
  /jsonrpc/core.getPage:
    post:
      operationId: core.getPage
      tags:
        - core
      summary: A page's text. If the page does not exist, its namespace's template or nothing.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/core.getPageBackLinks:
    post:
      operationId: core.getPageBackLinks
      tags:
        - core
      summary: The pages that link to a page, whether or not it exists.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/core.getPageHTML:
    post:
      operationId: core.getPageHTML
      tags:
        - core
      summary: A page as HTML.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/core.getPageHistory:
    post:
      operationId: core.getPageHistory
      tags:
        - core
      summary: Twenty entries of a page's history, newest first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                first:
                  description: How many entries to skip.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        author:
                          type: string
                        ip:
                          type: string
                          description: Empty unless an administrator asks.
                        summary:
                          type: string
                        type:
                          type: string
                          description: C created, E edited, e minor edit, D deleted, R reverted.
                        sizechange:
                          type: integer
                      required:
                        - id
                        - revision
                        - author
                        - ip
                        - summary
                        - type
                        - sizechange
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.getPageInfo:
    post:
      operationId: core.getPageInfo
      tags:
        - core
      summary: Details of a page. `author` and `hash` are filled in only if asked for.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
                author:
                  type: boolean
                hash:
                  type: boolean
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      revision:
                        type: integer
                      size:
                        type: integer
                      title:
                        type: string
                      permission:
                        type: integer
                      hash:
                        type: string
                        description: The MD5 of the trimmed text, if asked for.
                      author:
                        type: string
                    required:
                      - id
                      - revision
                      - size
                      - title
                      - permission
                      - hash
                      - author
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/core.getPageLinks:
    post:
      operationId: core.getPageLinks
      tags:
        - core
      summary: The links on a page, in their order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        type:
                          type: string
                          enum:
                            - local
                            - extern
                            - interwiki
                        page:
                          type: string
                        href:
                          type: string
                      required:
                        - type
                        - page
                        - href
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/core.getRecentMediaChanges:
    post:
      operationId: core.getRecentMediaChanges
      tags:
        - core
      summary: The latest change to each file changed since a time, oldest first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                timestamp:
                  description: A Unix time. Milliseconds and dates are understood too.
                  type: integer
                  default: 0
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        author:
                          type: string
                        ip:
                          type: string
                          description: Empty unless an administrator asks.
                        summary:
                          type: string
                        type:
                          type: string
                          description: C created, E edited, e minor edit, D deleted, R reverted.
                        sizechange:
                          type: integer
                      required:
                        - id
                        - revision
                        - author
                        - ip
                        - summary
                        - type
                        - sizechange
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 311 The provided value is not a valid timestamp'
  /jsonrpc/core.getRecentPageChanges:
    post:
      operationId: core.getRecentPageChanges
      tags:
        - core
      summary: The latest change to each page changed since a time, oldest first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                timestamp:
                  description: A Unix time. Milliseconds and dates are understood too.
                  type: integer
                  default: 0
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        author:
                          type: string
                        ip:
                          type: string
                          description: Empty unless an administrator asks.
                        summary:
                          type: string
                        type:
                          type: string
                          description: C created, E edited, e minor edit, D deleted, R reverted.
                        sizechange:
                          type: integer
                      required:
                        - id
                        - revision
                        - author
                        - ip
                        - summary
                        - type
                        - sizechange
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 311 The provided value is not a valid timestamp'
  /jsonrpc/core.getWikiTime:
    post:
      operationId: core.getWikiTime
      tags:
        - core
      summary: The server's Unix time.
      description: Under the access rules.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.getWikiTitle:
    post:
      operationId: core.getWikiTitle
      tags:
        - core
      summary: The wiki's name.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.getWikiVersion:
    post:
      operationId: core.getWikiVersion
      tags:
        - core
      summary: The DokuWiki release whose API is served, with this server's version as its code name.
      description: Under the access rules.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.listMedia:
    post:
      operationId: core.listMedia
      tags:
        - core
      summary: The files of a namespace, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                namespace:
                  default: ''
                  description: A namespace; empty for the whole wiki.
                  type: string
                pattern:
                  default: ''
                  description: A regular expression for their ids, such as `/\.pdf$/i`.
                  type: string
                depth:
                  description: How many levels to list; 0 for all.
                  type: integer
                  minimum: 0
                  default: 1
                hash:
                  type: boolean
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        size:
                          type: integer
                        permission:
                          type: integer
                        isimage:
                          type: boolean
                        hash:
                          type: string
                          description: The MD5 of the content, if asked for.
                        author:
                          type: string
                        mime:
                          type: string
                        width:
                          description: Of a picture, as it is shown.
                          type: integer
                        height:
                          type: integer
                      required:
                        - id
                        - revision
                        - size
                        - permission
                        - isimage
                        - hash
                        - author
                        - mime
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.listPages:
    post:
      operationId: core.listPages
      tags:
        - core
      summary: The pages of a namespace, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                namespace:
                  default: ''
                  description: A namespace; empty for the whole wiki.
                  type: string
                depth:
                  description: How many levels to list; 0 for all.
                  type: integer
                  minimum: 0
                  default: 1
                hash:
                  description: Adds hashes, and the pages of the setting `hidePages`.
                  type: boolean
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        size:
                          type: integer
                        title:
                          type: string
                        permission:
                          type: integer
                        hash:
                          type: string
                          description: The MD5 of the trimmed text, if asked for.
                        author:
                          type: string
                      required:
                        - id
                        - revision
                        - size
                        - title
                        - permission
                        - hash
                        - author
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.lockPages:
    post:
      operationId: core.lockPages
      tags:
        - core
      summary: Keeps others from saving these pages until the caller saves, unlocks or lets the lock expire. Gives those locked.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                pages:
                  type: array
                  items:
                    type: string
              required:
                - pages
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.login:
    post:
      operationId: core.login
      tags:
        - core
      summary: Starts a session and sets its cookies. A token may stand for the password. False for a wrong one, and while the caller must wait after too many.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
                pass:
                  type: string
              required:
                - user
                - pass
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.logoff:
    post:
      operationId: core.logoff
      tags:
        - core
      summary: Ends the session. Gives 1, as DokuWiki does.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.saveMedia:
    post:
      operationId: core.saveMedia
      tags:
        - core
      summary: Uploads a file. `PUT /media/ID` streams larger ones.
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                media:
                  type: string
                  description: A media id; it is cleaned first.
                base64:
                  type: string
                  contentEncoding: base64
                overwrite:
                  type: boolean
              required:
                - media
                - base64
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: "Besides the general faults: 231 Empty or invalid media ID given; 234 Invalid base64 encoded data; 235 Empty file given; 236 File already exists. Nothing done.; 236 You don't have permissions to upload files.; 236 Upload denied. This file extension is forbidden!; 236 The uploaded content did not match the; 136 Refused by a plugin"
  /jsonrpc/core.savePage:
    post:
      operationId: core.savePage
      tags:
        - core
      summary: Saves a page. Blank text deletes it.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                text:
                  type: string
                summary:
                  default: ''
                  type: string
                isminor:
                  type: boolean
              required:
                - page
                - text
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 132 Refusing to write an empty new wiki page; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin'
  /jsonrpc/core.searchPages:
    post:
      operationId: core.searchPages
      tags:
        - core
      summary: Every hit for a query, scored by occurrences, with snippets on the first 15.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                query:
                  type: string
              required:
                - query
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        size:
                          type: integer
                        title:
                          type: string
                        permission:
                          type: integer
                        hash:
                          type: string
                          description: The MD5 of the trimmed text, if asked for.
                        author:
                          type: string
                        score:
                          type: integer
                        snippet:
                          type: string
                      required:
                        - id
                        - revision
                        - size
                        - title
                        - permission
                        - hash
                        - author
                        - score
                        - snippet
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.unlockPages:
    post:
      operationId: core.unlockPages
      tags:
        - core
      summary: Ends the caller's locks. Gives the pages that were unlocked.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                pages:
                  type: array
                  items:
                    type: string
              required:
                - pages
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/core.whoAmI:
    post:
      operationId: core.whoAmI
      tags:
        - core
      summary: The user who is calling.
      description: For users who are signed in.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      login:
                        type: string
                      name:
                        type: string
                      mail:
                        type: string
                      groups:
                        type: array
                        items:
                          type: string
                      isadmin:
                        type: boolean
                      ismanager:
                        type: boolean
                    required:
                      - login
                      - name
                      - mail
                      - groups
                      - isadmin
                      - ismanager
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.appendPage:
    post:
      operationId: dokuwiki.appendPage
      tags:
        - dokuwiki
      summary: Adds text to the end of a page, or creates it.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                text:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    sum:
                      default: ''
                      type: string
                    minor:
                      type: boolean
              required:
                - id
                - text
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 132 Refusing to write an empty new wiki page; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin'
  /jsonrpc/dokuwiki.createUser:
    post:
      operationId: dokuwiki.createUser
      tags:
        - dokuwiki
      summary: Adds a user, described by one struct. False if the login is taken.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                account:
                  default: {}
                  type: object
                  properties:
                    user:
                      default: ''
                      type: string
                    name:
                      default: ''
                      type: string
                    mail:
                      default: ''
                      type: string
                    groups:
                      description: If none, the default group.
                      type: array
                      items:
                        type: string
                    password:
                      default: ''
                      type: string
                    notify:
                      description: Mails them a link to choose a password. They need not be given one.
                      type: boolean
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 401 empty or invalid user; 402 empty or invalid user name; 403 empty or invalid mail address; -32004 The sign-in backend cannot do this; 136 Refused by a plugin'
  /jsonrpc/dokuwiki.deleteUsers:
    post:
      operationId: dokuwiki.deleteUsers
      tags:
        - dokuwiki
      summary: Removes several users. False if none of them existed.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                users:
                  type: array
                  items:
                    type: string
              required:
                - users
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32004 The sign-in backend cannot do this; 136 Refused by a plugin'
  /jsonrpc/dokuwiki.getPagelist:
    post:
      operationId: dokuwiki.getPagelist
      tags:
        - dokuwiki
      summary: The pages of a namespace, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                namespace:
                  default: ''
                  description: A namespace; empty for the whole wiki.
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    depth:
                      description: Levels counted from the wiki's root; 0 for all.
                      type: integer
                      minimum: 0
                      default: 0
                    hash:
                      description: Adds hashes, and the pages of the setting `hidePages`.
                      type: boolean
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        rev:
                          type: integer
                        mtime:
                          type: integer
                        size:
                          type: integer
                        hash:
                          type: string
                      required:
                        - id
                        - rev
                        - mtime
                        - size
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.getTime:
    post:
      operationId: dokuwiki.getTime
      tags:
        - dokuwiki
      summary: The same as `core.getWikiTime`.
      description: Under the access rules.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.getTitle:
    post:
      operationId: dokuwiki.getTitle
      tags:
        - dokuwiki
      summary: The same as `core.getWikiTitle`.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.getVersion:
    post:
      operationId: dokuwiki.getVersion
      tags:
        - dokuwiki
      summary: The same as `core.getWikiVersion`.
      description: Under the access rules.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.getXMLRPCAPIVersion:
    post:
      operationId: dokuwiki.getXMLRPCAPIVersion
      tags:
        - dokuwiki
      summary: The same as `core.getAPIVersion`.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.login:
    post:
      operationId: dokuwiki.login
      tags:
        - dokuwiki
      summary: The same as `core.login`.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
                pass:
                  type: string
              required:
                - user
                - pass
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.logoff:
    post:
      operationId: dokuwiki.logoff
      tags:
        - dokuwiki
      summary: The same as `core.logoff`.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.search:
    post:
      operationId: dokuwiki.search
      tags:
        - dokuwiki
      summary: Every hit for a query, scored by occurrences, with snippets on the first 15.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                query:
                  type: string
              required:
                - query
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        score:
                          type: integer
                        rev:
                          type: integer
                        mtime:
                          type: integer
                        size:
                          type: integer
                        snippet:
                          type: string
                        title:
                          type: string
                      required:
                        - id
                        - score
                        - rev
                        - mtime
                        - size
                        - snippet
                        - title
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/dokuwiki.setLocks:
    post:
      operationId: dokuwiki.setLocks
      tags:
        - dokuwiki
      summary: Locks and unlocks pages. The result names them as they were sent.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                set:
                  default: {}
                  type: object
                  properties:
                    lock:
                      type: array
                      items:
                        type: string
                    unlock:
                      type: array
                      items:
                        type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      locked:
                        type: array
                        items:
                          type: string
                      lockfail:
                        type: array
                        items:
                          type: string
                      unlocked:
                        type: array
                        items:
                          type: string
                      unlockfail:
                        type: array
                        items:
                          type: string
                    required:
                      - locked
                      - lockfail
                      - unlocked
                      - unlockfail
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/oauth.addConsumer:
    post:
      operationId: oauth.addConsumer
      tags:
        - oauth
      summary: Registers an application.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    callback:
                      description: Without one it must use `oob`.
                      type: string
                    rsaPublicKey:
                      type: string
                      description: A public key or certificate in PEM, for RSA signatures.
                    scopes:
                      description: By default `read`, `write` and `media`.
                      type: array
                      items:
                        type: string
                        enum:
                          - read
                          - write
                          - media
                          - admin
              required:
                - name
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      consumerKey:
                        type: string
                      consumerSecret:
                        type: string
                    required:
                      - consumerKey
                      - consumerSecret
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/oauth.authorize:
    post:
      operationId: oauth.authorize
      tags:
        - oauth
      summary: Agrees to a request token. Needs a password or a cookie.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                requestToken:
                  type: string
              required:
                - requestToken
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      verifier:
                        type: string
                      redirect:
                        description: Where to send the user, unless the application asked for `oob`.
                        type: string
                    required:
                      - verifier
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/oauth.getRequest:
    post:
      operationId: oauth.getRequest
      tags:
        - oauth
      summary: Which application asks for what, for a frontend that draws its own consent page.
      description: For users who are signed in, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                requestToken:
                  type: string
              required:
                - requestToken
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      consumer:
                        type: string
                      scopes:
                        type: array
                        items:
                          type: string
                      callback:
                        type: string
                    required:
                      - consumer
                      - scopes
                      - callback
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/oauth.listConsumers:
    post:
      operationId: oauth.listConsumers
      tags:
        - oauth
      summary: The registered applications, without their secrets.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        consumerKey:
                          type: string
                        name:
                          type: string
                        callback:
                          type: string
                        rsaPublicKey:
                          type: string
                        scopes:
                          type: array
                          items:
                            type: string
                        created:
                          type: string
                          format: date-time
                      required:
                        - consumerKey
                        - name
                        - callback
                        - rsaPublicKey
                        - scopes
                        - created
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/oauth.refuse:
    post:
      operationId: oauth.refuse
      tags:
        - oauth
      summary: Turns a request token down. Needs a password or a cookie.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                requestToken:
                  type: string
              required:
                - requestToken
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      redirect:
                        description: Where to send the user, unless the application asked for `oob`.
                        type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/oauth.removeConsumer:
    post:
      operationId: oauth.removeConsumer
      tags:
        - oauth
      summary: Removes an application and ends its tokens.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                consumerKey:
                  type: string
              required:
                - consumerKey
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/oauth.setConsumerKey:
    post:
      operationId: oauth.setConsumerKey
      tags:
        - oauth
      summary: Replaces an application's RSA key. An empty one removes it.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                consumerKey:
                  type: string
                rsaPublicKey:
                  type: string
                  description: A public key or certificate in PEM, for RSA signatures.
              required:
                - consumerKey
                - rsaPublicKey
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/plugin.acl.addAcl:
    post:
      operationId: plugin.acl.addAcl
      tags:
        - plugin.acl
      summary: Adds an access rule, or replaces the one for the same scope and user.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                scope:
                  type: string
                  description: '`*`, `namespace:*` or a page.'
                user:
                  type: string
                  description: A login, `@group` or `@ALL`.
                level:
                  description: 0 none, 1 read, 2 edit, 4 create, 8 upload, 16 delete.
                  type: integer
                  minimum: 0
              required:
                - scope
                - user
                - level
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/plugin.acl.delAcl:
    post:
      operationId: plugin.acl.delAcl
      tags:
        - plugin.acl
      summary: Removes an access rule. False if there was none.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                scope:
                  type: string
                  description: '`*`, `namespace:*` or a page.'
                user:
                  type: string
                  description: A login, `@group` or `@ALL`.
              required:
                - scope
                - user
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/plugin.acl.listAcls:
    post:
      operationId: plugin.acl.listAcls
      tags:
        - plugin.acl
      summary: 'Every access rule. On the `/lib/exe/` paths it has the shape `{scope: {user: "level"}}`, as in DokuWiki.'
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        scope:
                          type: string
                        user:
                          type: string
                        permission:
                          type: integer
                        capped:
                          description: Set if the rule came with a page from another namespace, and gives no more than the new one does.
                          type: boolean
                      required:
                        - scope
                        - user
                        - permission
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/plugin.move.renameMedia:
    post:
      operationId: plugin.move.renameMedia
      tags:
        - plugin.move
      summary: "`wiki.moveMedia` under the name that DokuWiki's move plugin gives it."
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                fromId:
                  type: string
                  description: A media id; it is cleaned first.
                toId:
                  type: string
                  description: A media id; it is cleaned first.
              required:
                - fromId
                - toId
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 231 Empty or invalid media ID given; 221 The requested file does not exist; 137 The target already exists; 236 Upload denied. This file extension is forbidden!; 236 The uploaded content did not match the; 136 Refused by a plugin'
  /jsonrpc/plugin.move.renamePage:
    post:
      operationId: plugin.move.renamePage
      tags:
        - plugin.move
      summary: "`wiki.movePage` under the name that DokuWiki's move plugin gives it."
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                fromId:
                  type: string
                  description: A page id; it is cleaned first.
                toId:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - fromId
                - toId
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist; 137 The target already exists; 133 The page is currently locked; 136 Refused by a plugin'
  /jsonrpc/plugin.usermanager.createUser:
    post:
      operationId: plugin.usermanager.createUser
      tags:
        - plugin.usermanager
      summary: Adds a user. False if the login is taken.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  default: ''
                  type: string
                name:
                  default: ''
                  type: string
                mail:
                  default: ''
                  type: string
                groups:
                  description: If none, the default group.
                  type: array
                  items:
                    type: string
                password:
                  default: ''
                  type: string
                notify:
                  description: Mails them a link to choose a password. They need not be given one.
                  type: boolean
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 401 empty or invalid user; 402 empty or invalid user name; 403 empty or invalid mail address; -32004 The sign-in backend cannot do this; 136 Refused by a plugin'
  /jsonrpc/plugin.usermanager.deleteUser:
    post:
      operationId: plugin.usermanager.deleteUser
      tags:
        - plugin.usermanager
      summary: Removes a user with their tokens, access rules and locks. False if there is no such user.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                user:
                  type: string
              required:
                - user
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32004 The sign-in backend cannot do this; 136 Refused by a plugin'
  /jsonrpc/remote.add:
    post:
      operationId: remote.add
      tags:
        - remote
      summary: Registers another wiki. The consumer is the one that it issued to this wiki.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                name:
                  type: string
                url:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    consumerKey:
                      default: ''
                      type: string
                    consumerSecret:
                      default: ''
                      type: string
              required:
                - name
                - url
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 137 The target already exists'
  /jsonrpc/remote.finishLink:
    post:
      operationId: remote.finishLink
      tags:
        - remote
      summary: Trades the verifier for credentials, and stores them.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                remote:
                  type: string
                  description: The name under which it is registered.
                verifier:
                  type: string
              required:
                - remote
                - verifier
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found; -32006 The remote wiki failed'
  /jsonrpc/remote.link:
    post:
      operationId: remote.link
      tags:
        - remote
      summary: Checks and stores the caller's OAuth credentials for a remote, such as those from its `oauth issue`.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                remote:
                  type: string
                  description: The name under which it is registered.
                credentials:
                  type: object
                  properties:
                    token:
                      type: string
                    tokenSecret:
                      type: string
                    consumerKey:
                      type: string
                    consumerSecret:
                      type: string
                  required:
                    - token
                    - tokenSecret
              required:
                - remote
                - credentials
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found; -32006 The remote wiki failed'
  /jsonrpc/remote.list:
    post:
      operationId: remote.list
      tags:
        - remote
      summary: The registered remotes, and whether the caller is linked to each.
      description: For users who are signed in, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                        url:
                          type: string
                        linked:
                          type: boolean
                      required:
                        - name
                        - url
                        - linked
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/remote.pull:
    post:
      operationId: remote.pull
      tags:
        - remote
      summary: Copies one page, one file, or what differs in a namespace from a remote, as new revisions.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                remote:
                  type: string
                  description: The name under which it is registered.
                what:
                  default: {}
                  type: object
                  properties:
                    page:
                      type: string
                    media:
                      type: string
                    namespace:
                      type: string
              required:
                - remote
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      pages:
                        type: array
                        items:
                          type: string
                      media:
                        type: array
                        items:
                          type: string
                      failed:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            reason:
                              type: string
                          required:
                            - id
                            - reason
                    required:
                      - pages
                      - media
                      - failed
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found; -32006 The remote wiki failed'
  /jsonrpc/remote.push:
    post:
      operationId: remote.push
      tags:
        - remote
      summary: Copies one page, one file, or what differs in a namespace to a remote.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                remote:
                  type: string
                  description: The name under which it is registered.
                what:
                  default: {}
                  type: object
                  properties:
                    page:
                      type: string
                    media:
                      type: string
                    namespace:
                      type: string
              required:
                - remote
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      pages:
                        type: array
                        items:
                          type: string
                      media:
                        type: array
                        items:
                          type: string
                      failed:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            reason:
                              type: string
                          required:
                            - id
                            - reason
                    required:
                      - pages
                      - media
                      - failed
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found; -32006 The remote wiki failed'
  /jsonrpc/remote.remove:
    post:
      operationId: remote.remove
      tags:
        - remote
      summary: Forgets a remote, and every user's link to it.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                remote:
                  type: string
                  description: The name under which it is registered.
              required:
                - remote
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/remote.startLink:
    post:
      operationId: remote.startLink
      tags:
        - remote
      summary: Starts the three-legged flow with a remote. The user agrees at the URL, and is shown a verifier.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                remote:
                  type: string
                  description: The name under which it is registered.
              required:
                - remote
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      authorizeUrl:
                        type: string
                    required:
                      - authorizeUrl
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found; -32006 The remote wiki failed'
  /jsonrpc/remote.unlink:
    post:
      operationId: remote.unlink
      tags:
        - remote
      summary: Forgets the caller's credentials for a remote.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                remote:
                  type: string
                  description: The name under which it is registered.
              required:
                - remote
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/rpc.discover:
    post:
      operationId: rpc.discover
      tags:
        - rpc
      summary: The description of every method, in OpenRPC.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties: {}
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/system.listMethods:
    post:
      operationId: system.listMethods
      tags:
        - system
      summary: The names of all methods.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/system.methodHelp:
    post:
      operationId: system.methodHelp
      tags:
        - system
      summary: A method's parameters and what it does.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                method:
                  type: string
              required:
                - method
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/system.methodSignature:
    post:
      operationId: system.methodSignature
      tags:
        - system
      summary: 'Each way to call a method: the type of its result, then those of its parameters.'
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                method:
                  type: string
              required:
                - method
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: array
                      items:
                        type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/system.multicall:
    post:
      operationId: system.multicall
      tags:
        - system
      summary: Runs `{methodName, params}` calls in order. Each gives `[result]` or `{faultCode, faultString}`.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                calls:
                  type: array
                  items: {}
              required:
                - calls
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items: {}
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/webhook.add:
    post:
      operationId: webhook.add
      tags:
        - webhook
      summary: Has each change from now on posted to a URL. The secret, which signs them, is given only here.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                url:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    namespace:
                      default: ''
                      description: A namespace; empty for the whole wiki.
                      type: string
                    kinds:
                      description: By default all but `access`.
                      type: array
                      items:
                        type: string
                        enum:
                          - page
                          - media
                          - meta
                          - access
              required:
                - url
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      secret:
                        type: string
                    required:
                      - id
                      - secret
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/webhook.list:
    post:
      operationId: webhook.list
      tags:
        - webhook
      summary: The webhooks, oldest first, and how far each has come.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        url:
                          type: string
                          description: Without its user and password.
                        namespace:
                          type: string
                        kinds:
                          readOnly: true
                          type: array
                          items:
                            type: string
                            enum:
                              - page
                              - media
                              - meta
                              - access
                        owner:
                          type: string
                          description: Empty for one from the command line.
                        created:
                          type: string
                          format: date-time
                        position:
                          type: integer
                          description: That of the last change that it is done with.
                        behind:
                          type: integer
                          description: How many changes come after that, whether or not they are for it.
                        failures:
                          type: integer
                          description: In a row; 0 once a delivery has succeeded.
                        lastError:
                          type: string
                          description: Empty if none has ever failed.
                        lastErrorTime:
                          type: string
                          format: date-time
                        retryTime:
                          type: string
                          format: date-time
                        stopped:
                          description: Why it delivers nothing, if that is so.
                          type: string
                      required:
                        - id
                        - url
                        - namespace
                        - kinds
                        - owner
                        - created
                        - position
                        - behind
                        - failures
                        - lastError
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/webhook.remove:
    post:
      operationId: webhook.remove
      tags:
        - webhook
      summary: Ends a webhook, with whatever it has not yet delivered.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: As `webhook.add` or `webhook.list` gave it.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/webhook.resume:
    post:
      operationId: webhook.resume
      tags:
        - webhook
      summary: Has a webhook that is stopped or waiting go on from its position at once. The caller becomes its owner.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: As `webhook.add` or `webhook.list` gave it.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/webhook.rotateSecret:
    post:
      operationId: webhook.rotateSecret
      tags:
        - webhook
      summary: Gives a webhook a new secret, which is shown only here. For a while the old one signs too.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: As `webhook.add` or `webhook.list` gave it.
                options:
                  default: {}
                  type: object
                  properties:
                    overlap:
                      description: For how many seconds the old one still signs. 0 ends it at once.
                      type: integer
                      minimum: 0
                      maximum: 2592000
                      default: 86400
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      secret:
                        type: string
                    required:
                      - secret
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: -32005 Not found'
  /jsonrpc/wiki.aclCheck:
    post:
      operationId: wiki.aclCheck
      tags:
        - wiki
      summary: The same as `core.aclCheck`.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
                user:
                  default: ''
                  type: string
                groups:
                  type: array
                  items:
                    type: string
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.breakLocks:
    post:
      operationId: wiki.breakLocks
      tags:
        - wiki
      summary: Ends the locks on these pages, whoever holds them. Gives the pages that were locked.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                ids:
                  type: array
                  items:
                    type: string
              required:
                - ids
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.checkUploads:
    post:
      operationId: wiki.checkUploads
      tags:
        - wiki
      summary: What would become of each of these uploads. Nothing is stored.
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                files:
                  maxItems: 1000
                  type: array
                  items:
                    type: object
                    properties:
                      id:
                        type: string
                        description: A media id; it is cleaned first.
                      size:
                        type: integer
                        minimum: 0
                      head:
                        description: The content's first 64 bytes, to check against its extension.
                        type: string
                        contentEncoding: base64
                    required:
                      - id
              required:
                - files
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                          description: The clean id; empty if there is none.
                        exists:
                          type: boolean
                        hash:
                          type: string
                          description: The MD5 of the present file, if the caller may read it.
                        refusal:
                          type: string
                          description: Why it would be refused; empty if it would not.
                        modified:
                          description: The date of the present file, if the caller may read it.
                          type: string
                          format: date-time
                      required:
                        - id
                        - exists
                        - hash
                        - refusal
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 234 Invalid base64 encoded data'
  /jsonrpc/wiki.cleanIds:
    post:
      operationId: wiki.cleanIds
      tags:
        - wiki
      summary: The id that this wiki makes of each name. Empty where nothing is left, or too much.
      description: Under the access rules.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                names:
                  type: array
                  items:
                    type: string
              required:
                - names
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.deleteAttachment:
    post:
      operationId: wiki.deleteAttachment
      tags:
        - wiki
      summary: Deletes a file that no page uses. Gives 0, as DokuWiki does.
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A media id; it is cleaned first.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 232 File is still referenced; 233 Could not delete file; 136 Refused by a plugin'
  /jsonrpc/wiki.diff:
    post:
      operationId: wiki.diff
      tags:
        - wiki
      summary: A unified diff between two revisions of a page.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                fromRev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                toRev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
                - fromRev
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/wiki.edit:
    post:
      operationId: wiki.edit
      tags:
        - wiki
      summary: Saves several pages, all or nothing.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                edits:
                  type: array
                  items:
                    type: object
                    properties:
                      id:
                        type: string
                        description: A page id; it is cleaned first.
                      text:
                        type: string
                      baseRev:
                        description: The revision that the edit started from, or 0 if the page must not exist yet. Later changes are merged, and a move is followed.
                        type: integer
                        minimum: 0
                      syntax:
                        description: The markup of the text. By default the page's, or for a new page that of the setting `syntax`.
                        type: string
                        enum:
                          - dokuwiki
                          - markdown
                      origin:
                        description: 'For a new page that is a file: it keeps its name as `id` spells it, and from a vault it is a note.'
                        type: string
                        enum:
                          - folder
                          - vault
                    required:
                      - id
                      - text
                options:
                  default: {}
                  type: object
                  properties:
                    sum:
                      default: ''
                      description: A summary of the change.
                      type: string
                    minor:
                      description: Whether the edit is minor.
                      type: boolean
              required:
                - edits
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        revision:
                          type: integer
                        merged:
                          type: boolean
                      required:
                        - id
                        - revision
                        - merged
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 132 Refusing to write an empty new wiki page; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin; 135 Edit conflict'
  /jsonrpc/wiki.explainAccess:
    post:
      operationId: wiki.explainAccess
      tags:
        - wiki
      summary: What each user may do with a page or file, and why.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    kind:
                      description: '`media` is for files in place of pages.'
                      type: string
                      enum:
                        - page
                        - media
                    user:
                      description: Only this one.
                      type: string
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 100
                    cursor:
                      description: The `next` of the previous result.
                      type: string
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      follows:
                        description: The id whose rules it follows, if not its own.
                        type: string
                      anonymous:
                        type: object
                        properties:
                          permission:
                            type: integer
                          reason:
                            type: string
                            enum:
                              - rule
                              - no rule
                              - administrator
                              - suspended
                              - apiUsers
                              - other
                            description: '`other` is a plugin, or a further rule that limits the one named.'
                          rule:
                            type: object
                            properties:
                              scope:
                                type: string
                              user:
                                type: string
                              permission:
                                type: integer
                            required:
                              - scope
                              - user
                              - permission
                        required:
                          - permission
                          - reason
                      users:
                        type: array
                        items:
                          type: object
                          properties:
                            permission:
                              type: integer
                            reason:
                              type: string
                              enum:
                                - rule
                                - no rule
                                - administrator
                                - suspended
                                - apiUsers
                                - other
                              description: '`other` is a plugin, or a further rule that limits the one named.'
                            rule:
                              type: object
                              properties:
                                scope:
                                  type: string
                                user:
                                  type: string
                                permission:
                                  type: integer
                              required:
                                - scope
                                - user
                                - permission
                            login:
                              type: string
                            name:
                              type: string
                          required:
                            - permission
                            - reason
                            - login
                            - name
                        description: In login order. Without `user`, empty if the sign-in backend cannot list them.
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - id
                      - anonymous
                      - users
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 231 Empty or invalid media ID given; 406 The user does not exist'
  /jsonrpc/wiki.getAllPages:
    post:
      operationId: wiki.getAllPages
      tags:
        - wiki
      summary: Every page, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        perms:
                          type: integer
                        size:
                          type: integer
                        lastModified:
                          type: string
                          format: date-time
                      required:
                        - id
                        - perms
                        - size
                        - lastModified
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getAttachment:
    post:
      operationId: wiki.getAttachment
      tags:
        - wiki
      summary: A file's content.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A media id; it is cleaned first.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                    contentEncoding: base64
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 221 The requested file does not exist'
  /jsonrpc/wiki.getAttachmentInfo:
    post:
      operationId: wiki.getAttachmentInfo
      tags:
        - wiki
      summary: A file's time and size. Both are zero if there is no such file.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A media id; it is cleaned first.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      lastModified:
                        type: string
                        format: date-time
                      size:
                        type: integer
                    required:
                      - lastModified
                      - size
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getAttachments:
    post:
      operationId: wiki.getAttachments
      tags:
        - wiki
      summary: The files of a namespace, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                namespace:
                  default: ''
                  description: A namespace; empty for the whole wiki.
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    depth:
                      description: Levels counted from the namespace's first part; 0 for all.
                      type: integer
                      minimum: 0
                      default: 0
                    hash:
                      type: boolean
                    pattern:
                      default: ''
                      description: A regular expression for their ids.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        file:
                          type: string
                        size:
                          type: integer
                        mtime:
                          type: integer
                        writable:
                          type: boolean
                        isimg:
                          type: boolean
                        hash:
                          type: string
                        perms:
                          type: integer
                        lastModified:
                          type: string
                          format: date-time
                      required:
                        - id
                        - file
                        - size
                        - mtime
                        - writable
                        - isimg
                        - perms
                        - lastModified
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getBackLinks:
    post:
      operationId: wiki.getBackLinks
      tags:
        - wiki
      summary: The same as `core.getPageBackLinks`.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                page:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - page
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.getChanges:
    post:
      operationId: wiki.getChanges
      tags:
        - wiki
      summary: Changes to pages and media. Following the cursor never skips or repeats one.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 100
                    cursor:
                      description: The `cursor` of the previous result, or `now` to pass over the past. Without one, from the start.
                      type: string
                    namespace:
                      default: ''
                      description: A namespace; empty for the whole wiki.
                      type: string
                    order:
                      description: 'Which come first. `newest` is for people to read: it goes by time, also after an import, and leaves out the pages of `hidePages`.'
                      type: string
                      enum:
                        - oldest
                        - newest
                    meta:
                      description: Whether to include what `wiki.setMeta` did, as the kind `meta`.
                      type: boolean
                    access:
                      description: Whether to include the kind `access`, which says only that rights have changed.
                      type: boolean
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      changes:
                        type: array
                        items:
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                                - page
                                - media
                                - meta
                                - access
                              description: '`meta` and `access` only where they are asked for.'
                            id:
                              type: string
                            revision:
                              type: integer
                            type:
                              type: string
                              description: C created, E edited, e minor edit, D deleted, R reverted.
                            author:
                              type: string
                            summary:
                              type: string
                            time:
                              type: string
                              format: date-time
                          required:
                            - kind
                            - id
                            - revision
                            - type
                            - author
                            - summary
                            - time
                      cursor:
                        type: string
                    required:
                      - changes
                      - cursor
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getJsInfo:
    post:
      operationId: wiki.getJsInfo
      tags:
        - wiki
      summary: DokuWiki's JSINFO for a page, with what plugins add for this caller.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  default: ''
                  type: string
                  description: A page id; it is cleaned first.
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties: {}
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getLock:
    post:
      operationId: wiki.getLock
      tags:
        - wiki
      summary: Whether a page is locked, and by whom.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      locked:
                        type: boolean
                      holder:
                        description: Their login. Empty for someone who is not signed in.
                        type: string
                      own:
                        description: Whether it is the caller's.
                        type: boolean
                      expires:
                        type: string
                        format: date-time
                    required:
                      - locked
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.getMediaUrl:
    post:
      operationId: wiki.getMediaUrl
      tags:
        - wiki
      summary: An absolute URL for a file at one size, which works without signing in, on the caller's rights.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A media id; it is cleaned first.
                options:
                  default: {}
                  type: object
                  properties:
                    w:
                      description: The width in pixels. With `h` too, the picture is cropped.
                      type: integer
                      minimum: 0
                      default: 0
                    h:
                      description: The height in pixels.
                      type: integer
                      minimum: 0
                      default: 0
                    fit:
                      description: Whether to fit inside `w` and `h` rather than crop.
                      type: boolean
                    format:
                      description: By default the picture's own.
                      type: string
                      enum:
                        - jpeg
                        - png
                        - webp
                        - avif
                        - gif
                    expiresIn:
                      description: How many seconds a signed URL lasts. It may last half as long again, so that it stays the same for a while.
                      type: integer
                      minimum: 1
                      maximum: 604800
                      default: 3600
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 231 Empty or invalid media ID given; 221 The requested file does not exist'
  /jsonrpc/wiki.getMeta:
    post:
      operationId: wiki.getMeta
      tags:
        - wiki
      summary: "A page's metadata: what comes from the page, from plugins and from `wiki.setMeta`."
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      readOnly: true
                      type: array
                      items:
                        type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/wiki.getPage:
    post:
      operationId: wiki.getPage
      tags:
        - wiki
      summary: A page's text, now or at a revision. If the page does not exist, its namespace's template or nothing.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.getPageHTML:
    post:
      operationId: wiki.getPageHTML
      tags:
        - wiki
      summary: A page as HTML. Empty if there is no such page or revision.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getPageHTMLVersion:
    post:
      operationId: wiki.getPageHTMLVersion
      tags:
        - wiki
      summary: The same as `wiki.getPageHTML`.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getPageInfo:
    post:
      operationId: wiki.getPageInfo
      tags:
        - wiki
      summary: Who changed a page, and when.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      name:
                        type: string
                      lastModified:
                        type: string
                        format: date-time
                      author:
                        type: string
                      version:
                        type: integer
                    required:
                      - name
                      - lastModified
                      - author
                      - version
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 121 The requested page does not exist'
  /jsonrpc/wiki.getPageInfoVersion:
    post:
      operationId: wiki.getPageInfoVersion
      tags:
        - wiki
      summary: The same as `wiki.getPageInfo`.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      name:
                        type: string
                      lastModified:
                        type: string
                        format: date-time
                      author:
                        type: string
                      version:
                        type: integer
                    required:
                      - name
                      - lastModified
                      - author
                      - version
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 121 The requested page does not exist'
  /jsonrpc/wiki.getPageTree:
    post:
      operationId: wiki.getPageTree
      tags:
        - wiki
      summary: A page's syntax tree and table of contents. `start` and `end` are offsets in its text, in UTF-16 units.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      type:
                        type: string
                      start:
                        type: integer
                      end:
                        type: integer
                      children:
                        type: array
                        items:
                          type: object
                          properties:
                            type:
                              type: string
                            start:
                              type: integer
                            end:
                              type: integer
                          required:
                            - type
                            - start
                            - end
                          additionalProperties: true
                      toc:
                        type: array
                        items:
                          type: object
                          properties:
                            level:
                              type: integer
                            title:
                              type: string
                            anchor:
                              type: string
                          required:
                            - level
                            - title
                            - anchor
                      syntax:
                        type: string
                        enum:
                          - dokuwiki
                          - markdown
                    required:
                      - type
                      - start
                      - end
                      - children
                      - toc
                      - syntax
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/wiki.getPageVersion:
    post:
      operationId: wiki.getPageVersion
      tags:
        - wiki
      summary: The same as `wiki.getPage`.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.getPageVersions:
    post:
      operationId: wiki.getPageVersions
      tags:
        - wiki
      summary: Twenty entries of a page's history, newest first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                first:
                  description: How many entries to skip.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        user:
                          type: string
                        ip:
                          type: string
                          description: Empty unless an administrator asks.
                        type:
                          type: string
                          description: C created, E edited, e minor edit, D deleted, R reverted.
                        sum:
                          type: string
                        modified:
                          type: string
                          format: date-time
                        version:
                          type: integer
                      required:
                        - user
                        - ip
                        - type
                        - sum
                        - modified
                        - version
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getPages:
    post:
      operationId: wiki.getPages
      tags:
        - wiki
      summary: The pages that have a metadata key, or all pages, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                key:
                  default: ''
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 1000
                    cursor:
                      description: The `next` of the previous result.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      pages:
                        type: array
                        items:
                          type: string
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - pages
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getRPCVersionSupported:
    post:
      operationId: wiki.getRPCVersionSupported
      tags:
        - wiki
      summary: The version of the WikiRPCInterface that is served.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: integer
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getRecentChanges:
    post:
      operationId: wiki.getRecentChanges
      tags:
        - wiki
      summary: The latest change to each page changed since a time, oldest first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                timestamp:
                  description: A Unix time. Milliseconds and dates are understood too.
                  type: integer
              required:
                - timestamp
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                        lastModified:
                          type: string
                          format: date-time
                        author:
                          type: string
                        version:
                          type: integer
                        perms:
                          type: integer
                        size:
                          type: integer
                      required:
                        - name
                        - lastModified
                        - author
                        - version
                        - perms
                        - size
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 311 The provided value is not a valid timestamp'
  /jsonrpc/wiki.getRecentMediaChanges:
    post:
      operationId: wiki.getRecentMediaChanges
      tags:
        - wiki
      summary: The latest change to each file changed since a time, oldest first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                timestamp:
                  description: A Unix time. Milliseconds and dates are understood too.
                  type: integer
              required:
                - timestamp
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        name:
                          type: string
                        lastModified:
                          type: string
                          format: date-time
                        author:
                          type: string
                        version:
                          type: integer
                        perms:
                          type: integer
                        size:
                          type: integer
                      required:
                        - name
                        - lastModified
                        - author
                        - version
                        - perms
                        - size
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 311 The provided value is not a valid timestamp'
  /jsonrpc/wiki.getReport:
    post:
      operationId: wiki.getReport
      tags:
        - wiki
      summary: The missing pages that links lead to, the pages that no link leads to, or the files that no page uses, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                kind:
                  type: string
                  enum:
                    - wanted
                    - orphans
                    - unusedMedia
                options:
                  default: {}
                  type: object
                  properties:
                    namespace:
                      default: ''
                      description: A namespace; empty for the whole wiki.
                      type: string
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 100
                    cursor:
                      description: The `next` of the previous result.
                      type: string
              required:
                - kind
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      total:
                        type: integer
                      items:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            count:
                              description: How many pages link to a wanted one.
                              type: integer
                            linkedFrom:
                              description: The first five of those.
                              type: array
                              items:
                                type: string
                            title:
                              description: Of an orphan.
                              type: string
                            size:
                              description: Of a file.
                              type: integer
                          required:
                            - id
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - total
                      - items
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getRevisions:
    post:
      operationId: wiki.getRevisions
      tags:
        - wiki
      summary: A page's history, newest first, with the current revision and deletions.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 50
                    cursor:
                      description: The `next` of the previous result.
                      type: string
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      revisions:
                        type: array
                        items:
                          type: object
                          properties:
                            revision:
                              type: integer
                            time:
                              type: string
                              format: date-time
                            author:
                              type: string
                            summary:
                              type: string
                            type:
                              type: string
                              description: C created, E edited, e minor edit, D deleted, R reverted.
                            size:
                              type: integer
                            sizechange:
                              type: integer
                            syntax:
                              type: string
                              enum:
                                - dokuwiki
                                - markdown
                          required:
                            - revision
                            - time
                            - author
                            - summary
                            - type
                            - size
                            - sizechange
                            - syntax
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - revisions
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.getSection:
    post:
      operationId: wiki.getSection
      tags:
        - wiki
      summary: The source of a section, with its heading and its subsections.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                anchor:
                  type: string
                  description: As in the table of contents, or the text of a heading. Empty for what stands before the first.
              required:
                - id
                - anchor
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      text:
                        type: string
                      revision:
                        type: integer
                      start:
                        type: integer
                        description: Where it stands in the page's text, in UTF-16 units.
                    required:
                      - text
                      - revision
                      - start
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist; 138 The page has no such part; 139 The page has several such parts'
  /jsonrpc/wiki.getSiteInfo:
    post:
      operationId: wiki.getSiteInfo
      tags:
        - wiki
      summary: What a frontend shows around every page. It names only files that the caller may read.
      description: Open to anyone.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      title:
                        type: string
                      language:
                        type: string
                      syntax:
                        type: string
                        enum:
                          - dokuwiki
                          - markdown
                        description: That of a new page.
                      hasMail:
                        type: boolean
                        description: Whether the wiki sends mail.
                      logo:
                        description: The first of the files wiki:logo.svg, logo.svg, wiki:logo.png, logo.png.
                        type: string
                      favicon:
                        description: The first of wiki:favicon.ico, favicon.ico, wiki:favicon.png, favicon.png.
                        type: string
                    required:
                      - title
                      - language
                      - syntax
                      - hasMail
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getSnapshot:
    post:
      operationId: wiki.getSnapshot
      tags:
        - wiki
      summary: The pages and files of a namespace, for keeping a copy of them. With a cursor, only what has changed since.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    namespace:
                      default: ''
                      description: A namespace; empty for the whole wiki.
                      type: string
                    kind:
                      description: By default both.
                      type: string
                      enum:
                        - page
                        - media
                    cursor:
                      description: The `cursor` of the previous result.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      wiki:
                        type: string
                        description: It tells this wiki from others, at any URL. Empty until its first change.
                      namespace:
                        type: string
                        description: The clean id.
                      user:
                        type: string
                        description: The caller's login.
                      mediaExtensions:
                        readOnly: true
                        type: array
                        items:
                          type: string
                      isWhole:
                        type: boolean
                        description: Whether `items` are all that there is. A change of rights makes it so, also with a cursor.
                      items:
                        type: array
                        items:
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                                - page
                                - media
                            key:
                              type: string
                              description: It stays the same through a move.
                            id:
                              type: string
                            name:
                              type: string
                              description: The id as it was spelled, such as `Trips:Day One.JPG`.
                            revision:
                              type: integer
                            size:
                              type: integer
                            hash:
                              type: string
                            modified:
                              type: string
                              format: date-time
                            syntax:
                              type: string
                              enum:
                                - dokuwiki
                                - markdown
                          required:
                            - kind
                            - key
                            - id
                            - name
                            - revision
                            - size
                            - hash
                            - modified
                      gone:
                        type: array
                        items:
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                                - page
                                - media
                            id:
                              type: string
                          required:
                            - kind
                            - id
                        description: Deleted or moved away.
                      cursor:
                        type: string
                    required:
                      - wiki
                      - namespace
                      - user
                      - mediaExtensions
                      - isWhole
                      - items
                      - gone
                      - cursor
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getSyntax:
    post:
      operationId: wiki.getSyntax
      tags:
        - wiki
      summary: The markup of a page, now or at a revision. If the page does not exist, the one that it would get.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
                  default: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                    enum:
                      - dokuwiki
                      - markdown
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/wiki.getTagged:
    post:
      operationId: wiki.getTagged
      tags:
        - wiki
      summary: The pages that have a tag, in the order of their titles.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                tag:
                  type: string
                  description: Its id, or its name in any spelling.
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 1000
                    cursor:
                      description: The `next` of the previous result.
                      type: string
              required:
                - tag
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      name:
                        type: string
                        description: As the first page spells it.
                      pages:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            title:
                              type: string
                          required:
                            - id
                            - title
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - name
                      - pages
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.getTags:
    post:
      operationId: wiki.getTags
      tags:
        - wiki
      summary: Every tag with its number of pages, in the order of their names. Spellings that make the same id are one tag.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 1000
                    cursor:
                      description: The `next` of the previous result.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      tags:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                              description: The page that it links to, such as `tag:reseau`.
                            name:
                              type: string
                              description: Its commonest spelling.
                            count:
                              type: integer
                          required:
                            - id
                            - name
                            - count
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - tags
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.getTranslations:
    post:
      operationId: wiki.getTranslations
      tags:
        - wiki
      summary: A page in each language, in a wiki that has a namespace for each. Otherwise empty.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        language:
                          type: string
                        id:
                          type: string
                        exists:
                          type: boolean
                      required:
                        - language
                        - id
                        - exists
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.getTree:
    post:
      operationId: wiki.getTree
      tags:
        - wiki
      summary: 'One level of the wiki: the namespaces that hold something readable, then the pages or files, each sorted by title.'
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                namespace:
                  default: ''
                  description: A namespace; empty for the whole wiki.
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 1000
                    cursor:
                      description: The `next` of the previous result.
                      type: string
                    kind:
                      description: '`media` is for files in place of pages.'
                      type: string
                      enum:
                        - page
                        - media
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      items:
                        type: array
                        items:
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                                - namespace
                                - page
                                - media
                            id:
                              type: string
                            title:
                              type: string
                              description: The first heading of the page or start page, or else the id's last part.
                            start:
                              description: A namespace's start page, if it has one.
                              type: string
                            size:
                              description: Of a file.
                              type: integer
                            revision:
                              description: Of a file.
                              type: integer
                          required:
                            - kind
                            - id
                            - title
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - items
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.histogram:
    post:
      operationId: wiki.histogram
      tags:
        - wiki
      summary: Words by falling count of occurrences, then by word, in the pages that the caller may read.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                min:
                  description: The lowest count.
                  type: integer
                  default: 1
                max:
                  description: The highest count; none if below `min`.
                  type: integer
                  default: 0
                minlen:
                  description: The fewest characters in a word.
                  type: integer
                  default: 3
                key:
                  default: ''
                  description: 'A metadata key: counts pages for each of its values instead.'
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 1000
                    cursor:
                      description: The `next` of the previous result.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      words:
                        type: array
                        items:
                          type: object
                          properties:
                            word:
                              type: string
                            count:
                              type: integer
                          required:
                            - word
                            - count
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - words
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.listLinks:
    post:
      operationId: wiki.listLinks
      tags:
        - wiki
      summary: The local and external links on a page, in their order. Interwiki links count as external.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        type:
                          type: string
                          enum:
                            - local
                            - extern
                            - interwiki
                        page:
                          type: string
                        href:
                          type: string
                      required:
                        - type
                        - page
                        - href
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.listPurges:
    post:
      operationId: wiki.listPurges
      tags:
        - wiki
      summary: Who purged which revisions of what, oldest first.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        kind:
                          type: string
                          enum:
                            - page
                            - media
                        id:
                          type: string
                        revisions:
                          type: array
                          items:
                            type: integer
                        author:
                          type: string
                          description: Empty for the command line.
                        time:
                          type: string
                          format: date-time
                      required:
                        - kind
                        - id
                        - revisions
                        - author
                        - time
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.listSubscriptions:
    post:
      operationId: wiki.listSubscriptions
      tags:
        - wiki
      summary: The caller's subscriptions, by target.
      description: For users who are signed in, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        target:
                          type: string
                        style:
                          type: string
                          enum:
                            - every
                            - digest
                      required:
                        - target
                        - style
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.listTemplates:
    post:
      operationId: wiki.listTemplates
      tags:
        - wiki
      summary: Every namespace template.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties: {}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        namespace:
                          type: string
                        inherited:
                          type: boolean
                        text:
                          type: string
                      required:
                        - namespace
                        - inherited
                        - text
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.lookupKey:
    post:
      operationId: wiki.lookupKey
      tags:
        - wiki
      summary: The pages that have a metadata value, in any case, in id order.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                key:
                  type: string
                value:
                  type: string
                  description: It may start or end with `*`. Under `subject`, `reseau` also finds the tag `Réseau`.
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 1000
                    cursor:
                      description: The `next` of the previous result.
                      type: string
              required:
                - key
                - value
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      pages:
                        type: array
                        items:
                          type: string
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - pages
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.moveMedia:
    post:
      operationId: wiki.moveMedia
      tags:
        - wiki
      summary: Moves a file with its history, and rewrites the pages that use it. Needs the right to delete it, and the scope `read` too.
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                from:
                  type: string
                  description: A media id; it is cleaned first.
                to:
                  type: string
                  description: A media id; it is cleaned first.
                options:
                  default: {}
                  type: object
                  properties:
                    dryRun:
                      description: Only says what the move would do.
                      type: boolean
              required:
                - from
                - to
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      rewritten:
                        type: array
                        items:
                          type: string
                        description: The other pages whose links were changed.
                      skipped:
                        type: array
                        items:
                          type: string
                        description: 'Pages that still link to the old id: they are locked or busy, the caller may only read them, or they have readers who may not read the new id.'
                    required:
                      - id
                      - rewritten
                      - skipped
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 231 Empty or invalid media ID given; 221 The requested file does not exist; 137 The target already exists; 236 Upload denied. This file extension is forbidden!; 236 The uploaded content did not match the; 136 Refused by a plugin'
  /jsonrpc/wiki.moveNamespace:
    post:
      operationId: wiki.moveNamespace
      tags:
        - wiki
      summary: Moves the pages, files, templates and rules of a namespace, and rewrites the links. One with rules or templates needs an administrator. The same call finishes a move that was broken off.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                from:
                  type: string
                to:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    dryRun:
                      description: Only says what the move would do.
                      type: boolean
              required:
                - from
                - to
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      rewritten:
                        type: array
                        items:
                          type: string
                        description: The other pages whose links were changed.
                      skipped:
                        type: array
                        items:
                          type: string
                        description: 'Pages that still link to the old id: they are locked or busy, the caller may only read them, or they have readers who may not read the new id.'
                      pages:
                        type: array
                        items:
                          type: string
                        description: Those that moved, by their old ids.
                      media:
                        type: array
                        items:
                          type: string
                      templates:
                        type: integer
                      rules:
                        type: integer
                      left:
                        type: array
                        items:
                          type: object
                          properties:
                            kind:
                              type: string
                              enum:
                                - page
                                - media
                            id:
                              type: string
                            reason:
                              type: string
                          required:
                            - kind
                            - id
                            - reason
                        description: What could not move now, such as a locked page. Call again for it.
                    required:
                      - id
                      - rewritten
                      - skipped
                      - pages
                      - media
                      - templates
                      - rules
                      - left
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 137 The target already exists'
  /jsonrpc/wiki.movePage:
    post:
      operationId: wiki.movePage
      tags:
        - wiki
      summary: Moves a page with its history, its own access rules and its comments, and rewrites the links to it and its own relative ones. Needs the scope `read` too.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                from:
                  type: string
                  description: A page id; it is cleaned first.
                to:
                  type: string
                  description: A page id; it is cleaned first.
                options:
                  default: {}
                  type: object
                  properties:
                    dryRun:
                      description: Only says what the move would do.
                      type: boolean
              required:
                - from
                - to
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      rewritten:
                        type: array
                        items:
                          type: string
                        description: The other pages whose links were changed.
                      skipped:
                        type: array
                        items:
                          type: string
                        description: 'Pages that still link to the old id: they are locked or busy, the caller may only read them, or they have readers who may not read the new id.'
                    required:
                      - id
                      - rewritten
                      - skipped
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist; 137 The target already exists; 133 The page is currently locked; 136 Refused by a plugin'
  /jsonrpc/wiki.preview:
    post:
      operationId: wiki.preview
      tags:
        - wiki
      summary: The HTML that a text would have as that page. Nothing is saved.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                text:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    syntax:
                      description: The markup of the text. By default the page's, or for a new page that of the setting `syntax`.
                      type: string
                      enum:
                        - dokuwiki
                        - markdown
                    section:
                      description: The anchor of the section that the text would replace, so that it can use the definitions and footnotes of the rest.
                      type: string
                    rev:
                      description: The revision that has this section.
                      type: integer
                      minimum: 0
                      default: 0
                    pageUrl:
                      description: In place of the setting.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
                    mediaUrl:
                      description: In place of the setting.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
                    mediaDetailUrl:
                      description: In place of the setting. By default `mediaUrl`, if that is given.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
                    codeBlockUrl:
                      description: In place of the setting.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
              required:
                - id
                - text
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist; 138 The page has no such part; 139 The page has several such parts'
  /jsonrpc/wiki.purge:
    post:
      operationId: wiki.purge
      tags:
        - wiki
      summary: Removes revisions for good, with their texts, summaries and the file contents that only they have.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page or media id; it is cleaned first.
                options:
                  default: {}
                  type: object
                  properties:
                    kind:
                      default: page
                      type: string
                      enum:
                        - page
                        - media
                    revisions:
                      description: Any but the current one. Without it, the whole history of something deleted.
                      type: array
                      items:
                        type: integer
                        minimum: 0
              required:
                - id
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      purged:
                        type: integer
                        description: The number of revisions.
                    required:
                      - purged
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 231 Empty or invalid media ID given; 121 The requested page does not exist; 221 The requested file does not exist'
  /jsonrpc/wiki.putAttachment:
    post:
      operationId: wiki.putAttachment
      tags:
        - wiki
      summary: Uploads a file, and gives its clean id.
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A media id; it is cleaned first.
                data:
                  type: string
                  contentEncoding: base64
                options:
                  default: {}
                  type: object
                  properties:
                    ow:
                      description: Whether to overwrite.
                      type: boolean
              required:
                - id
                - data
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: string
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: "Besides the general faults: 231 Empty or invalid media ID given; 234 Invalid base64 encoded data; 235 Empty file given; 236 File already exists. Nothing done.; 236 You don't have permissions to upload files.; 236 Upload denied. This file extension is forbidden!; 236 The uploaded content did not match the; 136 Refused by a plugin"
  /jsonrpc/wiki.putPage:
    post:
      operationId: wiki.putPage
      tags:
        - wiki
      summary: Saves a page. Blank text deletes it, and unchanged text adds no revision.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                text:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    sum:
                      default: ''
                      description: A summary of the change.
                      type: string
                    minor:
                      description: Whether the edit is minor.
                      type: boolean
                    baseRev:
                      description: The revision that the edit started from, or 0 if the page must not exist yet. Later changes are merged, and a move is followed.
                      type: integer
                      minimum: 0
                    syntax:
                      description: The markup of the text. By default the page's, or for a new page that of the setting `syntax`.
                      type: string
                      enum:
                        - dokuwiki
                        - markdown
              required:
                - id
                - text
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 132 Refusing to write an empty new wiki page; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin; 135 Edit conflict'
  /jsonrpc/wiki.putSection:
    post:
      operationId: wiki.putSection
      tags:
        - wiki
      summary: Replaces what `wiki.getSection` gives. Blank text removes the section. It also needs the scope `read`.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                anchor:
                  type: string
                  description: As in the table of contents, or the text of a heading. Empty for what stands before the first.
                text:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    sum:
                      default: ''
                      description: A summary of the change.
                      type: string
                    minor:
                      description: Whether the edit is minor.
                      type: boolean
                    baseRev:
                      description: The revision that the edit started from. Later changes are merged, and a move is followed.
                      type: integer
                      minimum: 0
              required:
                - id
                - anchor
                - text
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      revision:
                        type: integer
                      merged:
                        type: boolean
                    required:
                      - id
                      - revision
                      - merged
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin; 121 The requested page does not exist; 138 The page has no such part; 139 The page has several such parts; 135 Edit conflict'
  /jsonrpc/wiki.query:
    post:
      operationId: wiki.query
      tags:
        - wiki
      summary: The pages whose metadata passes a filter, sorted by a key, with their values.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                options:
                  default: {}
                  type: object
                  properties:
                    filter:
                      default: []
                      description: A page must pass all of these.
                      maxItems: 32
                      type: array
                      items:
                        type: object
                        properties:
                          key:
                            type: string
                            description: In any case. `%pageid%` stands for the id.
                          op:
                            default: =
                            description: '`~` means "contains", or else matches a pattern with `*`.'
                            type: string
                            enum:
                              - =
                              - '!='
                              - <
                              - <=
                              - '>'
                              - '>='
                              - '~'
                          value:
                            description: A number is compared with numbers, and a date such as `2026-01-31` with dates.
                            type:
                              - string
                              - number
                              - boolean
                        required:
                          - key
                          - value
                    sort:
                      default: ''
                      description: A key, or `-key` for falling order. By default pages are in id order.
                      type: string
                    keys:
                      description: Those to return. By default all but `links` and `media`.
                      type: array
                      items:
                        type: string
                    namespace:
                      default: ''
                      description: A namespace; empty for the whole wiki.
                      type: string
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 100
                    cursor:
                      description: The `next` of the previous result.
                      type: string
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      total:
                        type: integer
                      pages:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            title:
                              type: string
                            meta:
                              type: object
                              propertyNames:
                                type: string
                              additionalProperties:
                                readOnly: true
                                type: array
                                items:
                                  type: string
                          required:
                            - id
                            - title
                            - meta
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                    required:
                      - total
                      - pages
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.replace:
    post:
      operationId: wiki.replace
      tags:
        - wiki
      summary: Replaces a piece of a page's source, which must occur once. It also needs the scope `read`.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                find:
                  type: string
                  description: Plain text, not a pattern.
                replacement:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    sum:
                      default: ''
                      description: A summary of the change.
                      type: string
                    minor:
                      description: Whether the edit is minor.
                      type: boolean
                    baseRev:
                      description: The revision that the edit started from. Later changes are merged, and a move is followed.
                      type: integer
                      minimum: 0
                    all:
                      description: Whether to replace every occurrence.
                      type: boolean
              required:
                - id
                - find
                - replacement
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      revision:
                        type: integer
                      merged:
                        type: boolean
                    required:
                      - id
                      - revision
                      - merged
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin; 121 The requested page does not exist; 138 The page has no such part; 139 The page has several such parts; 135 Edit conflict'
  /jsonrpc/wiki.revert:
    post:
      operationId: wiki.revert
      tags:
        - wiki
      summary: Saves an old revision's text as a new one. That also restores a deleted page, for anyone who may edit it.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                rev:
                  type: integer
                  minimum: 0
                options:
                  default: {}
                  type: object
                  properties:
                    baseRev:
                      description: The latest revision that the caller has seen. If there is a later one, nothing is saved.
                      type: integer
                      minimum: 0
              required:
                - id
                - rev
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      revision:
                        type: integer
                    required:
                      - id
                      - revision
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 132 Refusing to write an empty new wiki page; 133 The page is currently locked; 134 Positive wordblock check; 136 Refused by a plugin; 121 The requested page does not exist; 135 Edit conflict'
  /jsonrpc/wiki.revertMedia:
    post:
      operationId: wiki.revertMedia
      tags:
        - wiki
      summary: Makes an old revision of a file the current one, also after a deletion. Needs the scope `read` too.
      description: Under the access rules, with the scope `media`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A media id; it is cleaned first.
                rev:
                  description: A revision number; 0 for the current one.
                  type: integer
                  minimum: 0
              required:
                - id
                - rev
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      revision:
                        type: integer
                    required:
                      - id
                      - revision
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: "Besides the general faults: 231 Empty or invalid media ID given; 221 The requested file does not exist; 236 You don't have permissions to upload files.; 236 Upload denied. This file extension is forbidden!; 136 Refused by a plugin"
  /jsonrpc/wiki.search:
    post:
      operationId: wiki.search
      tags:
        - wiki
      summary: Searches the pages or files that the caller may read, best match first.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                query:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      description: The most items to return.
                      type: integer
                      minimum: 1
                      default: 20
                    cursor:
                      description: The `next` of the previous result.
                      type: string
                    namespace:
                      default: ''
                      description: A namespace; empty for the whole wiki.
                      type: string
                    forgiving:
                      description: Whether to ignore accents, complete the last word, tolerate typos and keep pages that lack a word.
                      type: boolean
                    kind:
                      default: page
                      description: '`media` finds files, by name and by text.'
                      type: string
                      enum:
                        - page
                        - media
              required:
                - query
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      total:
                        type: integer
                      hits:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            title:
                              type: string
                            score:
                              type: number
                            snippet:
                              type: string
                              description: HTML.
                            revision:
                              type: integer
                            anchor:
                              type: string
                              description: That of the snippet's section; empty before the first heading.
                          required:
                            - id
                            - title
                            - score
                            - snippet
                            - revision
                            - anchor
                      next:
                        description: Present while there is more; pass it back as `cursor`.
                        type: string
                      suggestion:
                        description: A corrected query, if this one finds nothing when it is taken strictly.
                        type: string
                    required:
                      - total
                      - hits
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.setMeta:
    post:
      operationId: wiki.setMeta
      tags:
        - wiki
      summary: Replaces the values of the keys given; an empty list removes a key. They outlive later saves.
      description: Under the access rules, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  type: string
                  description: A page id; it is cleaned first.
                meta:
                  type: object
                  propertyNames:
                    type: string
                  additionalProperties:
                    type: array
                    items:
                      type: string
              required:
                - id
                - meta
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist'
  /jsonrpc/wiki.setTemplate:
    post:
      operationId: wiki.setTemplate
      tags:
        - wiki
      summary: Sets the text that new pages of a namespace start from. Empty text removes it.
      description: For administrators, with the scope `admin`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                namespace:
                  default: ''
                  description: A namespace; empty for the whole wiki.
                  type: string
                text:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    inherited:
                      description: Whether it also serves the namespaces below.
                      type: boolean
              required:
                - text
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.subscribe:
    post:
      operationId: wiki.subscribe
      tags:
        - wiki
      summary: Has others' changes to a page or a namespace mailed to the caller, or changes the style of that.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                target:
                  type: string
                  description: A page, or a namespace with a colon at its end. `:` is the whole wiki.
                options:
                  default: {}
                  type: object
                  properties:
                    style:
                      description: '`every` is a mail for each change, and `digest` one a day.'
                      type: string
                      enum:
                        - every
                        - digest
              required:
                - target
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.suggest:
    post:
      operationId: wiki.suggest
      tags:
        - wiki
      summary: Pages whose id or title starts with what was typed, then those with a later part that does, then near ones.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                prefix:
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    limit:
                      type: integer
                      minimum: 1
                      default: 10
                    namespace:
                      default: ''
                      description: A namespace; empty for the whole wiki.
                      type: string
                    forgiving:
                      description: Whether to add pages whose words differ in accents, order or by a typo.
                      type: boolean
                    kind:
                      description: '`media` is for files in place of pages.'
                      type: string
                      enum:
                        - page
                        - media
              required:
                - prefix
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        title:
                          type: string
                      required:
                        - id
                        - title
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/wiki.unsubscribe:
    post:
      operationId: wiki.unsubscribe
      tags:
        - wiki
      summary: Ends a subscription. False if the caller had none to that target.
      description: For users who are signed in, with the scope `write`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                target:
                  type: string
                  description: A page, or a namespace with a colon at its end. `:` is the whole wiki.
              required:
                - target
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: boolean
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given'
  /jsonrpc/wiki.view:
    post:
      operationId: wiki.view
      tags:
        - wiki
      summary: All that a page view needs. It follows moves and redirects as far as the caller may read. A page that does not exist has `exists` false, and may still have backlinks.
      description: Under the access rules, with the scope `read`.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                id:
                  default: ''
                  description: A page, `namespace:` for its start page, or nothing for that of the wiki.
                  type: string
                options:
                  default: {}
                  type: object
                  properties:
                    rev:
                      description: A revision number; 0 for the current one.
                      type: integer
                      minimum: 0
                      default: 0
                    redirect:
                      description: Whether to follow moves and redirects.
                      type: boolean
                    signMedia:
                      description: Whether the URLs of files are absolute, and work without signing in, on the caller's rights.
                      type: boolean
                    expiresIn:
                      description: How many seconds a signed URL lasts. It may last half as long again, so that it stays the same for a while.
                      type: integer
                      minimum: 1
                      maximum: 604800
                      default: 3600
                    at:
                      description: 'In place of `rev`: the page as it was at this time.'
                      type: integer
                    pageUrl:
                      description: In place of the setting.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
                    mediaUrl:
                      description: In place of the setting.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
                    mediaDetailUrl:
                      description: In place of the setting. By default `mediaUrl`, if that is given.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
                    codeBlockUrl:
                      description: In place of the setting.
                      type: string
                      maxLength: 2000
                      pattern: \{(id|path)\}
      responses:
        '200':
          description: The result.
          content:
            application/json:
              schema:
                type: object
                required:
                  - result
                  - error
                properties:
                  result:
                    type: object
                    properties:
                      id:
                        type: string
                      exists:
                        type: boolean
                      title:
                        type: string
                        description: The first heading, or else the id.
                      html:
                        type: string
                      toc:
                        readOnly: true
                        type: array
                        items:
                          type: object
                          properties:
                            level:
                              type: integer
                            title:
                              type: string
                            anchor:
                              type: string
                            page:
                              description: The page that it is included from.
                              type: string
                          required:
                            - level
                            - title
                            - anchor
                      revision:
                        type: integer
                        description: 0 if it does not exist.
                      modified:
                        type: string
                        format: date-time
                      author:
                        type: string
                      permission:
                        type: integer
                      syntax:
                        type: string
                        enum:
                          - dokuwiki
                          - markdown
                      meta:
                        type: object
                        propertyNames:
                          type: string
                        additionalProperties:
                          readOnly: true
                          type: array
                          items:
                            type: string
                        description: As it is now, also for an old revision.
                      breadcrumbs:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            title:
                              type: string
                          required:
                            - id
                            - title
                        description: The start pages of the namespaces around it, outermost first.
                      backlinks:
                        type: array
                        items:
                          type: object
                          properties:
                            id:
                              type: string
                            title:
                              type: string
                          required:
                            - id
                            - title
                        description: The first 50 by id.
                      moreBacklinks:
                        type: boolean
                        description: Whether there are more, which `core.getPageBackLinks` gives.
                      currentRevision:
                        type: integer
                      redirectedFrom:
                        type: string
                      anchor:
                        description: The section that a redirect names.
                        type: string
                      mediaNamespace:
                        type: string
                        description: Where a file is hidden from all who may not read this page.
                      language:
                        type: string
                        description: Its metadata `lang`, or else that of its namespace or of the wiki.
                      direction:
                        type: string
                        enum:
                          - ltr
                          - rtl
                      sidebar:
                        description: The id of the nearest sidebar page.
                        type: string
                      deleted:
                        description: If it does not exist now, but has a history.
                        type: object
                        properties:
                          revision:
                            type: integer
                          time:
                            type: string
                            format: date-time
                          author:
                            type: string
                        required:
                          - revision
                          - time
                          - author
                    required:
                      - id
                      - exists
                      - title
                      - html
                      - toc
                      - revision
                      - modified
                      - author
                      - permission
                      - syntax
                      - meta
                      - breadcrumbs
                      - backlinks
                      - moreBacklinks
                      - currentRevision
                      - mediaNamespace
                      - language
                      - direction
                  error:
                    $ref: '#/components/schemas/Success'
        default:
          $ref: '#/components/responses/Fault'
          description: 'Besides the general faults: 131 Empty or invalid page ID given; 121 The requested page does not exist; 311 The provided value is not a valid timestamp'
  /:
    get:
      tags:
        - routes
      summary: A list of endpoints
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /xmlrpc:
    post:
      tags:
        - routes
      summary: XML-RPC
      parameters: []
      requestBody:
        content:
          text/xml: {}
      responses:
        2XX:
          description: Success.
          content:
            text/xml: {}
        default:
          $ref: '#/components/responses/Fault'
  /RPC2:
    post:
      tags:
        - routes
      summary: XML-RPC
      parameters: []
      requestBody:
        content:
          text/xml: {}
      responses:
        2XX:
          description: Success.
          content:
            text/xml: {}
        default:
          $ref: '#/components/responses/Fault'
  /lib/exe/xmlrpc.php:
    post:
      tags:
        - routes
      summary: XML-RPC
      parameters: []
      requestBody:
        content:
          text/xml: {}
      responses:
        2XX:
          description: Success.
          content:
            text/xml: {}
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc:
    post:
      tags:
        - routes
      summary: JSON-RPC 2.0 and 1.x
      parameters: []
      requestBody:
        content:
          application/json: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /lib/exe/jsonrpc.php:
    post:
      tags:
        - routes
      summary: JSON-RPC 2.0 and 1.x
      parameters: []
      requestBody:
        content:
          application/json: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /jsonrpc/{method}:
    post:
      tags:
        - routes
      summary: "DokuWiki's short form: the body holds only the parameters"
      parameters:
        - name: method
          in: path
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /lib/exe/jsonrpc.php/{method}:
    post:
      tags:
        - routes
      summary: "DokuWiki's short form: the body holds only the parameters"
      parameters:
        - name: method
          in: path
          required: true
          schema:
            type: string
      requestBody:
        content:
          application/json: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /pages/{id}:
    get:
      tags:
        - routes
      summary: '`wiki.view`, with an ETag'
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: at
          in: query
          required: false
          schema:
            type: string
        - name: redirect
          in: query
          required: false
          schema:
            type: string
        - name: signMedia
          in: query
          required: false
          schema:
            type: string
        - name: expiresIn
          in: query
          required: false
          schema:
            type: string
        - name: pageUrl
          in: query
          required: false
          schema:
            type: string
        - name: mediaUrl
          in: query
          required: false
          schema:
            type: string
        - name: mediaDetailUrl
          in: query
          required: false
          schema:
            type: string
        - name: codeBlockUrl
          in: query
          required: false
          schema:
            type: string
        - name: If-None-Match
          in: header
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  exists:
                    type: boolean
                  title:
                    type: string
                    description: The first heading, or else the id.
                  html:
                    type: string
                  toc:
                    readOnly: true
                    type: array
                    items:
                      type: object
                      properties:
                        level:
                          type: integer
                        title:
                          type: string
                        anchor:
                          type: string
                        page:
                          description: The page that it is included from.
                          type: string
                      required:
                        - level
                        - title
                        - anchor
                  revision:
                    type: integer
                    description: 0 if it does not exist.
                  modified:
                    type: string
                    format: date-time
                  author:
                    type: string
                  permission:
                    type: integer
                  syntax:
                    type: string
                    enum:
                      - dokuwiki
                      - markdown
                  meta:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      readOnly: true
                      type: array
                      items:
                        type: string
                    description: As it is now, also for an old revision.
                  breadcrumbs:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        title:
                          type: string
                      required:
                        - id
                        - title
                    description: The start pages of the namespaces around it, outermost first.
                  backlinks:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        title:
                          type: string
                      required:
                        - id
                        - title
                    description: The first 50 by id.
                  moreBacklinks:
                    type: boolean
                    description: Whether there are more, which `core.getPageBackLinks` gives.
                  currentRevision:
                    type: integer
                  redirectedFrom:
                    type: string
                  anchor:
                    description: The section that a redirect names.
                    type: string
                  mediaNamespace:
                    type: string
                    description: Where a file is hidden from all who may not read this page.
                  language:
                    type: string
                    description: Its metadata `lang`, or else that of its namespace or of the wiki.
                  direction:
                    type: string
                    enum:
                      - ltr
                      - rtl
                  sidebar:
                    description: The id of the nearest sidebar page.
                    type: string
                  deleted:
                    description: If it does not exist now, but has a history.
                    type: object
                    properties:
                      revision:
                        type: integer
                      time:
                        type: string
                        format: date-time
                      author:
                        type: string
                    required:
                      - revision
                      - time
                      - author
                required:
                  - id
                  - exists
                  - title
                  - html
                  - toc
                  - revision
                  - modified
                  - author
                  - permission
                  - syntax
                  - meta
                  - breadcrumbs
                  - backlinks
                  - moreBacklinks
                  - currentRevision
                  - mediaNamespace
                  - language
                  - direction
        default:
          $ref: '#/components/responses/Fault'
  /pages:
    get:
      tags:
        - routes
      summary: '`wiki.view`, with an ETag'
      parameters:
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: at
          in: query
          required: false
          schema:
            type: string
        - name: redirect
          in: query
          required: false
          schema:
            type: string
        - name: signMedia
          in: query
          required: false
          schema:
            type: string
        - name: expiresIn
          in: query
          required: false
          schema:
            type: string
        - name: pageUrl
          in: query
          required: false
          schema:
            type: string
        - name: mediaUrl
          in: query
          required: false
          schema:
            type: string
        - name: mediaDetailUrl
          in: query
          required: false
          schema:
            type: string
        - name: codeBlockUrl
          in: query
          required: false
          schema:
            type: string
        - name: If-None-Match
          in: header
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  exists:
                    type: boolean
                  title:
                    type: string
                    description: The first heading, or else the id.
                  html:
                    type: string
                  toc:
                    readOnly: true
                    type: array
                    items:
                      type: object
                      properties:
                        level:
                          type: integer
                        title:
                          type: string
                        anchor:
                          type: string
                        page:
                          description: The page that it is included from.
                          type: string
                      required:
                        - level
                        - title
                        - anchor
                  revision:
                    type: integer
                    description: 0 if it does not exist.
                  modified:
                    type: string
                    format: date-time
                  author:
                    type: string
                  permission:
                    type: integer
                  syntax:
                    type: string
                    enum:
                      - dokuwiki
                      - markdown
                  meta:
                    type: object
                    propertyNames:
                      type: string
                    additionalProperties:
                      readOnly: true
                      type: array
                      items:
                        type: string
                    description: As it is now, also for an old revision.
                  breadcrumbs:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        title:
                          type: string
                      required:
                        - id
                        - title
                    description: The start pages of the namespaces around it, outermost first.
                  backlinks:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        title:
                          type: string
                      required:
                        - id
                        - title
                    description: The first 50 by id.
                  moreBacklinks:
                    type: boolean
                    description: Whether there are more, which `core.getPageBackLinks` gives.
                  currentRevision:
                    type: integer
                  redirectedFrom:
                    type: string
                  anchor:
                    description: The section that a redirect names.
                    type: string
                  mediaNamespace:
                    type: string
                    description: Where a file is hidden from all who may not read this page.
                  language:
                    type: string
                    description: Its metadata `lang`, or else that of its namespace or of the wiki.
                  direction:
                    type: string
                    enum:
                      - ltr
                      - rtl
                  sidebar:
                    description: The id of the nearest sidebar page.
                    type: string
                  deleted:
                    description: If it does not exist now, but has a history.
                    type: object
                    properties:
                      revision:
                        type: integer
                      time:
                        type: string
                        format: date-time
                      author:
                        type: string
                    required:
                      - revision
                      - time
                      - author
                required:
                  - id
                  - exists
                  - title
                  - html
                  - toc
                  - revision
                  - modified
                  - author
                  - permission
                  - syntax
                  - meta
                  - breadcrumbs
                  - backlinks
                  - moreBacklinks
                  - currentRevision
                  - mediaNamespace
                  - language
                  - direction
        default:
          $ref: '#/components/responses/Fault'
  /media/{id}:
    get:
      tags:
        - routes
      summary: Download a file, or a scaled picture
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: w
          in: query
          required: false
          schema:
            type: string
        - name: h
          in: query
          required: false
          schema:
            type: string
        - name: fit
          in: query
          required: false
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            type: string
        - name: If-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-None-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-Unmodified-Since
          in: header
          required: false
          schema:
            type: string
        - name: Range
          in: header
          required: false
          schema:
            type: string
        - name: If-Range
          in: header
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    head:
      tags:
        - routes
      summary: Download a file, or a scaled picture
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: w
          in: query
          required: false
          schema:
            type: string
        - name: h
          in: query
          required: false
          schema:
            type: string
        - name: fit
          in: query
          required: false
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            type: string
        - name: If-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-None-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-Unmodified-Since
          in: header
          required: false
          schema:
            type: string
        - name: Range
          in: header
          required: false
          schema:
            type: string
        - name: If-Range
          in: header
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    put:
      tags:
        - routes
      summary: Upload a file as a stream
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
        - name: modified
          in: query
          required: false
          schema:
            type: string
        - name: If-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-None-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-Unmodified-Since
          in: header
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/octet-stream: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json:
              schema:
                type: object
                properties:
                  id:
                    type: string
                  size:
                    type: integer
                  revision:
                    type: integer
                  hash:
                    type: string
                    description: The MD5 of the content, which is also the ETag.
                required:
                  - id
                  - size
                  - revision
                  - hash
        default:
          $ref: '#/components/responses/Fault'
  /media:
    put:
      tags:
        - routes
      summary: Upload many small files, each in a field named after its id
      parameters:
        - name: modified
          in: query
          required: false
          schema:
            type: string
        - name: If-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-None-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-Unmodified-Since
          in: header
          required: false
          schema:
            type: string
      requestBody:
        content:
          multipart/form-data: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json:
              schema:
                type: object
                properties:
                  files:
                    type: array
                    items:
                      type: object
                      properties:
                        id:
                          type: string
                        size:
                          type: integer
                        revision:
                          type: integer
                        hash:
                          type: string
                          description: The MD5 of the content, which is also the ETag.
                      required:
                        - id
                        - size
                        - revision
                        - hash
                required:
                  - files
        default:
          $ref: '#/components/responses/Fault'
  /uploads:
    options:
      tags:
        - routes
      summary: 'tus: what the server supports'
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    get:
      tags:
        - routes
      summary: The caller's unfinished uploads
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/json:
              schema:
                type: object
                properties:
                  uploads:
                    type: array
                    items:
                      type: object
                      properties:
                        key:
                          type: string
                          description: Its URL is `/uploads/KEY`.
                        id:
                          type: string
                        size:
                          type: integer
                        offset:
                          type: integer
                        md5:
                          description: As announced.
                          type:
                            - string
                            - 'null'
                        replaces:
                          description: The MD5 of the file that it may replace; empty for none, null for any.
                          type:
                            - string
                            - 'null'
                        expires:
                          type: integer
                          description: A Unix time.
                      required:
                        - key
                        - id
                        - size
                        - offset
                        - md5
                        - replaces
                        - expires
                required:
                  - uploads
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: 'tus: begin an upload that can be resumed'
      parameters:
        - name: Tus-Resumable
          in: header
          required: false
          schema:
            type: string
        - name: Upload-Length
          in: header
          required: false
          schema:
            type: string
        - name: Upload-Metadata
          in: header
          required: false
          schema:
            type: string
        - name: If-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-None-Match
          in: header
          required: false
          schema:
            type: string
        - name: If-Unmodified-Since
          in: header
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/offset+octet-stream: {}
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
  /uploads/{key}:
    head:
      tags:
        - routes
      summary: 'tus: ask for the offset of an upload, continue it, or give it up'
      parameters:
        - name: key
          in: path
          required: true
          schema:
            type: string
        - name: Tus-Resumable
          in: header
          required: false
          schema:
            type: string
        - name: Upload-Offset
          in: header
          required: false
          schema:
            type: string
        - name: X-HTTP-Method-Override
          in: header
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    patch:
      tags:
        - routes
      summary: 'tus: ask for the offset of an upload, continue it, or give it up'
      parameters:
        - name: key
          in: path
          required: true
          schema:
            type: string
        - name: Tus-Resumable
          in: header
          required: false
          schema:
            type: string
        - name: Upload-Offset
          in: header
          required: false
          schema:
            type: string
        - name: X-HTTP-Method-Override
          in: header
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/offset+octet-stream: {}
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    delete:
      tags:
        - routes
      summary: 'tus: ask for the offset of an upload, continue it, or give it up'
      parameters:
        - name: key
          in: path
          required: true
          schema:
            type: string
        - name: Tus-Resumable
          in: header
          required: false
          schema:
            type: string
        - name: Upload-Offset
          in: header
          required: false
          schema:
            type: string
        - name: X-HTTP-Method-Override
          in: header
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: 'tus: ask for the offset of an upload, continue it, or give it up'
      parameters:
        - name: key
          in: path
          required: true
          schema:
            type: string
        - name: Tus-Resumable
          in: header
          required: false
          schema:
            type: string
        - name: Upload-Offset
          in: header
          required: false
          schema:
            type: string
        - name: X-HTTP-Method-Override
          in: header
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/offset+octet-stream: {}
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
  /lib/exe/fetch.php:
    get:
      tags:
        - routes
      summary: Download a file by DokuWiki's URL
      parameters:
        - name: media
          in: query
          required: false
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: w
          in: query
          required: false
          schema:
            type: string
        - name: h
          in: query
          required: false
          schema:
            type: string
        - name: fit
          in: query
          required: false
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    head:
      tags:
        - routes
      summary: Download a file by DokuWiki's URL
      parameters:
        - name: media
          in: query
          required: false
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: w
          in: query
          required: false
          schema:
            type: string
        - name: h
          in: query
          required: false
          schema:
            type: string
        - name: fit
          in: query
          required: false
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
  /lib/exe/detail.php:
    get:
      tags:
        - routes
      summary: Download a file by DokuWiki's URL
      parameters:
        - name: media
          in: query
          required: false
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: w
          in: query
          required: false
          schema:
            type: string
        - name: h
          in: query
          required: false
          schema:
            type: string
        - name: fit
          in: query
          required: false
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
    head:
      tags:
        - routes
      summary: Download a file by DokuWiki's URL
      parameters:
        - name: media
          in: query
          required: false
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: w
          in: query
          required: false
          schema:
            type: string
        - name: h
          in: query
          required: false
          schema:
            type: string
        - name: fit
          in: query
          required: false
          schema:
            type: string
        - name: format
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
  /changes:
    get:
      tags:
        - routes
      summary: Changes as server-sent events, from now or from a cursor
      parameters:
        - name: cursor
          in: query
          required: false
          schema:
            type: string
        - name: namespace
          in: query
          required: false
          schema:
            type: string
        - name: meta
          in: query
          required: false
          schema:
            type: string
        - name: access
          in: query
          required: false
          schema:
            type: string
        - name: Last-Event-ID
          in: header
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/event-stream: {}
        default:
          $ref: '#/components/responses/Fault'
  /feed.php:
    get:
      tags:
        - routes
      summary: The latest changes in Atom
      parameters:
        - name: ns
          in: query
          required: false
          schema:
            type: string
        - name: num
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            application/atom+xml: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth:
    get:
      tags:
        - routes
      summary: The OAuth discovery document
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth/request_token:
    get:
      tags:
        - routes
      summary: 'OAuth: get a request token'
      parameters:
        - name: scope
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            application/x-www-form-urlencoded: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: 'OAuth: get a request token'
      parameters:
        - name: scope
          in: query
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            application/x-www-form-urlencoded: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth/authorize:
    get:
      tags:
        - routes
      summary: 'OAuth: the consent page'
      parameters:
        - name: oauth_token
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: 'OAuth: the consent page'
      parameters:
        - name: oauth_token
          in: query
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth/access_token:
    get:
      tags:
        - routes
      summary: 'OAuth: trade a verifier for an access token'
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/x-www-form-urlencoded: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: 'OAuth: trade a verifier for an access token'
      parameters: []
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            application/x-www-form-urlencoded: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth/tokens:
    get:
      tags:
        - routes
      summary: A user's applications and tokens
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: A user's applications and tokens
      parameters: []
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth/consumers:
    get:
      tags:
        - routes
      summary: An administrator's consumers and keys
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: An administrator's consumers and keys
      parameters: []
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /auth/password:
    get:
      tags:
        - routes
      summary: Where an invitation or a reset leads
      parameters:
        - name: token
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: Where an invitation or a reset leads
      parameters:
        - name: token
          in: query
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /auth/reset:
    get:
      tags:
        - routes
      summary: Asking for a link to choose a new password
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: Asking for a link to choose a new password
      parameters: []
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /doku.php:
    get:
      tags:
        - routes
      summary: The OAuth flow under DokuWiki's URL, and a page's source, HTML or code blocks
      parameters:
        - name: do[oauth]
          in: query
          required: false
          schema:
            type: string
        - name: do
          in: query
          required: false
          schema:
            type: string
        - name: id
          in: query
          required: false
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: codeblock
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: The OAuth flow under DokuWiki's URL, and a page's source, HTML or code blocks
      parameters:
        - name: do[oauth]
          in: query
          required: false
          schema:
            type: string
        - name: do
          in: query
          required: false
          schema:
            type: string
        - name: id
          in: query
          required: false
          schema:
            type: string
        - name: rev
          in: query
          required: false
          schema:
            type: string
        - name: codeblock
          in: query
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /openapi.yaml:
    get:
      tags:
        - routes
      summary: This description
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/yaml: {}
        default:
          $ref: '#/components/responses/Fault'
  /ui:
    get:
      tags:
        - routes
      summary: The reader, to which browsers are sent from `/` and from old addresses
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /ui/{name}:
    get:
      tags:
        - routes
      summary: The reader, to which browsers are sent from `/` and from old addresses
      parameters:
        - name: name
          in: path
          required: true
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /robots.txt:
    get:
      tags:
        - routes
      summary: What search engines may visit
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/plain: {}
        default:
          $ref: '#/components/responses/Fault'
  /sitemap.xml:
    get:
      tags:
        - routes
      summary: The pages that anyone may read
      parameters:
        - name: part
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            application/xml: {}
        default:
          $ref: '#/components/responses/Fault'
  /docs:
    get:
      tags:
        - routes
      summary: An explorer for it
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /assets/{name}:
    get:
      tags:
        - routes
      summary: Styles and scripts of the server's own pages
      parameters:
        - name: name
          in: path
          required: true
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            '*/*': {}
        default:
          $ref: '#/components/responses/Fault'
  /healthz:
    get:
      tags:
        - routes
      summary: 'Readiness: whether the database answers'
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /metrics:
    get:
      tags:
        - routes
      summary: Prometheus metrics, for administrators
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/plain: {}
        default:
          $ref: '#/components/responses/Fault'
  /mail/unsubscribe:
    get:
      tags:
        - routes
      summary: Ends the subscription that a mail came from (RFC 8058)
      parameters:
        - name: key
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: Ends the subscription that a mail came from (RFC 8058)
      parameters:
        - name: key
          in: query
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /mcp:
    post:
      tags:
        - routes
      summary: The Model Context Protocol, over Streamable HTTP
      parameters:
        - name: MCP-Protocol-Version
          in: header
          required: false
          schema:
            type: string
        - name: Mcp-Method
          in: header
          required: false
          schema:
            type: string
        - name: Mcp-Name
          in: header
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/json: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /.well-known/oauth-protected-resource:
    get:
      tags:
        - routes
      summary: 'OAuth 2.1: what the wiki is as a resource (RFC 9728)'
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /.well-known/oauth-protected-resource/{id}:
    get:
      tags:
        - routes
      summary: 'OAuth 2.1: what the wiki is as a resource (RFC 9728)'
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /.well-known/oauth-authorization-server:
    get:
      tags:
        - routes
      summary: 'OAuth 2.1: its endpoints (RFC 8414)'
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /.well-known/oauth-authorization-server/{id}:
    get:
      tags:
        - routes
      summary: 'OAuth 2.1: its endpoints (RFC 8414)'
      parameters:
        - name: id
          in: path
          required: true
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth2/register:
    post:
      tags:
        - routes
      summary: 'OAuth 2.1: register a client (RFC 7591)'
      parameters: []
      requestBody:
        content:
          application/json: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth2/authorize:
    get:
      tags:
        - routes
      summary: 'OAuth 2.1: the consent page'
      parameters:
        - name: response_type
          in: query
          required: false
          schema:
            type: string
        - name: client_id
          in: query
          required: false
          schema:
            type: string
        - name: redirect_uri
          in: query
          required: false
          schema:
            type: string
        - name: code_challenge
          in: query
          required: false
          schema:
            type: string
        - name: code_challenge_method
          in: query
          required: false
          schema:
            type: string
        - name: scope
          in: query
          required: false
          schema:
            type: string
        - name: state
          in: query
          required: false
          schema:
            type: string
        - name: resource
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
    post:
      tags:
        - routes
      summary: 'OAuth 2.1: the consent page'
      parameters:
        - name: response_type
          in: query
          required: false
          schema:
            type: string
        - name: client_id
          in: query
          required: false
          schema:
            type: string
        - name: redirect_uri
          in: query
          required: false
          schema:
            type: string
        - name: code_challenge
          in: query
          required: false
          schema:
            type: string
        - name: code_challenge_method
          in: query
          required: false
          schema:
            type: string
        - name: scope
          in: query
          required: false
          schema:
            type: string
        - name: state
          in: query
          required: false
          schema:
            type: string
        - name: resource
          in: query
          required: false
          schema:
            type: string
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth2/token:
    post:
      tags:
        - routes
      summary: 'OAuth 2.1: trade a code or a refresh token for tokens'
      parameters: []
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /oauth2/revoke:
    post:
      tags:
        - routes
      summary: 'OAuth 2.1: end a token (RFC 7009)'
      parameters: []
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /auth/oidc/login:
    get:
      tags:
        - routes
      summary: 'Single sign-on: sends the browser to the provider'
      parameters:
        - name: next
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /auth/oidc/callback:
    get:
      tags:
        - routes
      summary: 'Single sign-on: where the provider sends it back'
      parameters:
        - name: code
          in: query
          required: false
          schema:
            type: string
        - name: state
          in: query
          required: false
          schema:
            type: string
        - name: iss
          in: query
          required: false
          schema:
            type: string
        - name: error
          in: query
          required: false
          schema:
            type: string
      responses:
        2XX:
          description: Success.
          content:
            text/html: {}
        default:
          $ref: '#/components/responses/Fault'
  /auth/oidc/backchannel-logout:
    post:
      tags:
        - routes
      summary: 'Single sign-on: where the provider says that a session has ended'
      parameters: []
      requestBody:
        content:
          application/x-www-form-urlencoded: {}
      responses:
        2XX:
          description: Success.
          content:
            application/json: {}
        default:
          $ref: '#/components/responses/Fault'
  /lib/exe/js.php:
    get:
      tags:
        - routes
      summary: The script bundle
      parameters: []
      responses:
        2XX:
          description: Success.
          content:
            text/javascript: {}
        default:
          $ref: '#/components/responses/Fault'
components:
  securitySchemes:
    basic:
      type: http
      scheme: basic
    bearer:
      type: http
      scheme: bearer
    cookie:
      type: apiKey
      in: cookie
      name: DokuWiki
      description: Set by `core.login`.
    oauth1:
      type: apiKey
      in: header
      name: Authorization
      description: An OAuth 1.0a signature (RFC 5849).
  responses:
    Fault:
      description: A fault.
      content:
        application/json:
          schema:
            type: object
            required:
              - error
            properties:
              error:
                $ref: '#/components/schemas/Fault'
  schemas:
    Success:
      type: object
      required:
        - code
        - message
      properties:
        code:
          const: 0
        message:
          const: success
    Fault:
      type: object
      description: |-
        - `-32700` parse error. not well formed
        - `-32600` Invalid request
        - `-32600` Invalid request
        - `-32603` Method does not exist
        - `-32602` Invalid parameters
        - `-32603` Internal error
        - `-32603` server error. not authorized to call method
        - `-32603` server error. not authorized
        - `-32604` server error. forbidden to call the method
        - `-32001` Limit exceeded
        - `-32002` Service unavailable
        - `-32003` Too many requests
        - `-32004` The sign-in backend cannot do this
        - `-32006` The remote wiki failed
        - `-32007` Precondition failed
        - `-32008` Range not satisfiable
        - `-32005` Not found
        - `-32604` The signed link does not work
        - `-32009` The upload is at another offset
        - `-32600` Invalid request
        - `121` The requested page does not exist
        - `131` Empty or invalid page ID given
        - `132` Refusing to write an empty new wiki page
        - `133` The page is currently locked
        - `134` Positive wordblock check
        - `135` Edit conflict
        - `136` Refused by a plugin
        - `137` The target already exists
        - `138` The page has no such part
        - `139` The page has several such parts
        - `221` The requested file does not exist
        - `231` Empty or invalid media ID given
        - `232` File is still referenced
        - `233` Could not delete file
        - `234` Invalid base64 encoded data
        - `235` Empty file given
        - `236` File already exists. Nothing done.
        - `236` You don't have permissions to upload files.
        - `236` Upload denied. This file extension is forbidden!
        - `236` The uploaded content did not match the
        - `311` The provided value is not a valid timestamp
        - `401` empty or invalid user
        - `402` empty or invalid user name
        - `403` empty or invalid mail address
        - `405` The user already exists
        - `406` The user does not exist
      required:
        - code
        - message
      properties:
        code:
          type: integer
        message:
          type: string
        data:
          type: object
