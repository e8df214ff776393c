openapi: 3.1.0
info:
  title: Muster
  version: 0.1.0
  summary: The resources of a construction project, as IFC defines them.
  description: |
    Names are IFC's own, in camelCase, and absent values are left out. A reference is a GlobalId,
    the same as a UUID, or `code:` and an identification; replies give GlobalIds. Every write is one
    transaction and one revision, and is on disk when it is answered. Errors are RFC 9457 problems.

    Later releases may add fields to any reply, and values to its enumerations, error codes among them.
  license: {name: MIT, identifier: MIT}
servers:
  - url: /
tags:
  - {name: Server, description: The server itself.}
  - {name: Projects, description: "Projects, and whole files in and out."}
  - {name: Changes, description: "The change feed, and undoing."}
  - {name: Planning, description: "Dates, cost and load."}
  - {name: Tracking, description: "Actuals, baselines, earned value, estimates and bids."}

security: [{}, {token: []}]

x-write:
  headers:
    Muster-Revision: {$ref: "#/components/headers/Revision"}
    Muster-Unchanged: {$ref: "#/components/headers/Unchanged"}
  parameters:
    - $ref: "#/components/parameters/dryRun"
    - $ref: "#/components/parameters/includeAffected"
    - $ref: "#/components/parameters/IfMatch"
    - $ref: "#/components/parameters/IfNoneMatch"
    - $ref: "#/components/parameters/IdempotencyKey"
    - $ref: "#/components/parameters/RequestId"

paths:
  /:
    get:
      operationId: getIndex
      tags: [Server]
      summary: Where to start
      responses:
        "200":
          description: For a browser, the planning page; else the server's name and version, and two paths.
          content:
            application/json:
              schema:
                title: Index
                required: [name, version, projects, openapi]
                properties:
                  name: {type: string}
                  version: {type: string}
                  projects: {type: string}
                  openapi: {type: string}
            text/html: {}
        "304": {description: The page has the ETag of If-None-Match.}
  /docs:
    get:
      operationId: getDocs
      tags: [Server]
      summary: An explorer for this description
      responses:
        "200": {description: A page., content: {text/html: {}}}
        "304": {description: It has the ETag of If-None-Match.}
  /assets/{ref}:
    parameters:
      - {name: ref, in: path, required: true, schema: {type: string}, example: licences.txt}
    get:
      operationId: getAsset
      tags: [Server]
      summary: A file of the planning page or the explorer
      responses:
        "200":
          description: The file.
          content: {text/html: {}, text/javascript: {}, text/css: {}, text/plain: {}, image/svg+xml: {}}
        "304": {description: It has the ETag of If-None-Match.}
  /health:
    get:
      operationId: getHealth
      tags: [Server]
      summary: Whether the server is up
      responses:
        "200":
          description: It is.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Health"}
  /ready:
    get:
      operationId: getReadiness
      tags: [Server]
      summary: Whether the store takes writes
      description: Gives 503 while it does not.
      responses:
        "200":
          description: It does.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Health"}
  /openapi.json:
    get:
      operationId: getOpenApi
      tags: [Server]
      summary: This description
      responses:
        "200":
          description: OpenAPI 3.1.
          content:
            application/json:
              schema: {type: object}

  /v1/template:
    get:
      operationId: getTemplate
      tags: [Server]
      summary: A blank sheet, to fill in and import
      parameters:
        - {name: kind, in: query, description: By default `resources`., schema: {$ref: "#/components/schemas/SheetKind"}}
        - {name: format, in: query, schema: {title: TemplateFormat, enum: [csv, xlsx], default: csv}}
      responses:
        "200": {$ref: "#/components/responses/File"}

  /v1/classes:
    get:
      operationId: listClasses
      tags: [Server]
      summary: The six classes of resource, for building forms
      parameters:
        - {name: schema, in: query, description: By default `IFC4`., schema: {$ref: "#/components/schemas/IfcSchema"}}
      responses:
        "200":
          description: All six.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {items: {$ref: "#/components/schemas/ResourceClass"}}

  /v1/projects:
    get:
      operationId: listProjects
      tags: [Projects]
      summary: List projects, by id
      x-ranges: true
      parameters:
        - $ref: "#/components/parameters/q"
        - $ref: "#/components/parameters/fields"
        - $ref: "#/components/parameters/sort"
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - {name: deleted, in: query, description: Lists the deleted projects that are still kept., schema: {type: boolean}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema:
                $ref: "#/components/schemas/Page"
                properties:
                  items: {items: {$ref: "#/components/schemas/Project"}}

  /v1/projects/{project}:
    parameters:
      - $ref: "#/components/parameters/project"
    get:
      operationId: getProject
      tags: [Projects]
      summary: Read a project's settings
      responses:
        "200": {$ref: "#/components/responses/Project"}
    put:
      operationId: putProject
      tags: [Projects]
      summary: Create a project, or change its settings
      description: Settings that are left out stay. A new project gets the default calendar.
      x-write: true
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Project"}
            example: {name: Tower A, currency: EUR}
      responses:
        "200": {$ref: "#/components/responses/Project"}
        "201": {$ref: "#/components/responses/Project"}
    patch:
      operationId: patchProject
      tags: [Projects]
      summary: Change a project's settings
      x-write: true
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Project"}
            example: {description: Twelve floors of offices}
      responses:
        "200": {$ref: "#/components/responses/Project"}
    delete:
      operationId: deleteProject
      tags: [Projects]
      summary: Delete a project, with its history
      description: It is kept for the server's retention, and can be restored until then.
      x-write: true
      parameters:
        - {name: purge, in: query, description: "Removes it for good, with all that is kept under its name.", schema: {type: boolean}}
      responses:
        "204": {description: Deleted.}

  /v1/projects/{project}/restore:
    parameters:
      - $ref: "#/components/parameters/project"
    post:
      operationId: restoreProject
      tags: [Changes]
      summary: Bring back a deleted project, or an earlier revision
      x-write: true
      x-batch: false
      parameters:
        - name: revision
          in: query
          description: For a project that exists. Its state at that revision becomes a new revision.
          schema: {type: integer, minimum: 1}
          example: 2
        - name: identity
          in: query
          description: One of several deleted projects of this name; by default the one that was deleted last.
          schema: {type: integer, minimum: 1}
      responses:
        "200": {$ref: "#/components/responses/Project"}

  /v1/projects/{project}/purge:
    parameters:
      - $ref: "#/components/parameters/project"
    post:
      operationId: purgeProject
      tags: [Changes]
      summary: Remove for good the replaced models and deleted projects that are kept under this name
      x-write: true
      x-batch: false
      responses:
        "200":
          description: How many were removed.
          content:
            application/json:
              schema:
                title: Purged
                required: [deletedProjects, replacedModels]
                properties:
                  deletedProjects: {type: integer}
                  replacedModels: {type: integer}

  /v1/projects/{project}/copy:
    parameters:
      - $ref: "#/components/parameters/project"
    post:
      operationId: copyProject
      tags: [Projects]
      summary: Copy a project, as a what-if
      description: The copy has the same objects and GlobalIds, and a history of its own.
      x-write: true
      x-batch: false
      x-body: {schema: CopyInput, example: {id: demo-late, name: If the crane is late}}
      responses:
        "201": {$ref: "#/components/responses/Project"}

  /v1/projects/{project}/import:
    parameters:
      - $ref: "#/components/parameters/project"
    post:
      operationId: importFile
      tags: [Projects]
      summary: Import an IFC model, a schedule or a sheet
      description: The body is the file. The project is created if need be.
      x-write: true
      parameters:
        - name: mode
          in: query
          description: >-
            Needed for a model, if the project exists. `replace` discards all that it holds; `update` keeps its plan.
            For a schedule, `update` takes the file for a newer copy of the project's plan, and `add` for another plan.
            Without it, a schedule updates the plan whose activities it has, and is otherwise added.
            For a timesheet, `add` books its rows beside what their days have, and not in its place.
          schema: {title: ImportMode, enum: [replace, update, add]}
        - {name: source, in: query, description: "The project to read from a schedule file that holds several, by its short name; or from a timesheet, by its column Project.", schema: {type: string}}
        - name: encoding
          in: query
          description: The encoding of unescaped text, if it is neither UTF-8 nor Latin-1.
          schema: {type: string, examples: [windows-1251]}
        - {name: decimal, in: query, description: "Settles 1,234 in a sheet.", schema: {enum: [point, comma]}}
        - {name: dateOrder, in: query, description: Settles 03/04/2027 in a sheet., schema: {enum: [dmy, mdy]}}
        - {name: type, in: query, description: For new resources whose rows give none that is known., schema: {type: string, examples: [labour]}}
        - {name: sheet, in: query, description: The sheet of a workbook; by default the first that has a header., schema: {type: string}}
        - {name: kind, in: query, description: What a sheet is; by default its header tells., schema: {$ref: "#/components/schemas/SheetKind"}}
        - name: columns
          in: query
          description: >-
            What a sheet's columns are: pairs of a `readAs` and a header, between commas. `none` leaves a column out.
            `rate/day:Price` gives a unit too, and `hours@Night:N` a rate's name.
          schema: {type: string, examples: ["hours:Std,date:Tag,none:Invoiced"]}
        - {name: bill, in: query, description: "The cost schedule for a bill's items, by its code or name. It is made if need be.", schema: {type: string}}
      requestBody:
        required: true
        content:
          application/octet-stream: {}
      responses:
        "200": {$ref: "#/components/responses/Import"}
        "201": {$ref: "#/components/responses/Import"}

  /v1/projects/{project}/export:
    parameters:
      - $ref: "#/components/parameters/project"
    get:
      operationId: exportProject
      tags: [Projects]
      summary: Export the project
      description: What was not edited is as it came, byte for byte.
      parameters:
        - {name: format, in: query, schema: {title: ExportFormat, enum: [ifc, ifczip, ifcjson, ifcxml, csv, xlsx, mspdi, xer, p6xml, dhtmlx], default: ifc}}
        - name: encoding
          in: query
          description: >-
            Only for `xer`: the code page of the machine that P6 runs on. Without it, Windows-1252
            if that has all the characters, and else UTF-8.
          schema: {type: string, examples: [windows-1251]}
        - {name: kind, in: query, description: "For `csv` and `xlsx`: `resources`, which is the default, `tasks` or `bill`.", schema: {$ref: "#/components/schemas/SheetKind"}}
        - {name: bill, in: query, description: "The one cost schedule to write as a bill, by its code or name.", schema: {type: string}}
      responses:
        "200": {$ref: "#/components/responses/File"}

  /v1/projects/{project}/source:
    parameters:
      - $ref: "#/components/parameters/project"
    get:
      operationId: getSource
      tags: [Projects]
      summary: Download the model file as it was uploaded
      responses:
        "200": {$ref: "#/components/responses/File"}

  /v1/projects/{project}/batch:
    parameters:
      - $ref: "#/components/parameters/project"
    post:
      operationId: runBatch
      tags: [Projects]
      summary: Make many edits as one
      description: All or nothing. Later operations see the earlier ones. A refusal lists every bad operation.
      x-write: true
      x-batch: false
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Batch"}
            example:
              operations:
                - method: PUT
                  path: /resources/code:DRY
                  body: {type: IfcCrewResource, name: Drylining crew}
                - method: POST
                  path: /resources
                  body: {type: IfcLaborResource, name: Fixer, parent: "code:DRY"}
      responses:
        "200":
          description: One result for each operation.
          headers:
            Muster-Revision: {$ref: "#/components/headers/Revision"}
            Muster-Unchanged: {$ref: "#/components/headers/Unchanged"}
          content:
            application/json:
              schema: {$ref: "#/components/schemas/BatchResults"}

  /v1/projects/{project}/validation:
    parameters:
      - $ref: "#/components/parameters/project"
    get:
      operationId: validateProject
      tags: [Projects]
      summary: Hold the whole model against the schema and the standard
      responses:
        "200":
          description: What was found.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Validation"}

components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed if the server has --tokens.}
  parameters:
    project:
      name: project
      in: path
      required: true
      schema: {type: string, pattern: "^[A-Za-z0-9_-][A-Za-z0-9._-]{0,99}$"}
      example: demo
    dryRun:
      name: dryRun
      in: query
      description: Answer as if the write were made, and make none.
      schema: {type: boolean}
    includeAffected:
      name: include
      in: query
      description: Add `affected`, which has all that changed with this write. A 204 becomes a 200.
      schema: {enum: [affected]}
    includeEtag:
      name: include
      in: query
      description: Give each item its `etag`.
      schema: {enum: [etag]}
    RequestId:
      name: X-Request-Id
      in: header
      description: >-
        The id of this request in the log, and of its revision in the feed: up to 64 letters, digits,
        hyphens, underscores and dots. Without one, the server makes it up. The reply has it too.
      schema: {type: string}
    IfChanged:
      name: If-None-Match
      in: header
      description: The ETag of an earlier reply. If that still holds, the answer is 304.
      schema: {type: string}
    IfMatch:
      name: If-Match
      in: header
      description: Write only if the object has this ETag. On POST it is the project's.
      schema: {type: string}
    IfNoneMatch:
      name: If-None-Match
      in: header
      description: With `*`, write only if there is no such object.
      schema: {type: string}
    q:
      name: q
      in: query
      description: Text to find in the name or the identification, without case or accents.
      schema: {type: string}
    fields:
      name: fields
      in: query
      description: >-
        The fields to show, as in `globalId,name`. The reply has no others, so name those that its
        schema requires, such as `globalId`, if your client checks.
      schema: {type: string}
    sort:
      name: sort
      in: query
      description: >-
        Fields to sort by, with commas between. A minus before one reverses it. Tasks and resources
        also take `outline`, the order of the chart's rows.
      schema: {type: string, examples: [-name]}
    limit:
      name: limit
      in: query
      schema: {type: integer, minimum: 0, maximum: 10000, default: 100}
    offset:
      name: offset
      in: query
      schema: {type: integer, minimum: 0, maximum: 2147483647}
    IdempotencyKey:
      name: Idempotency-Key
      in: header
      description: For 30 days, the same request with this key gets the first reply, and changes nothing.
      schema: {type: string, minLength: 1, maxLength: 255}
    baselineRef:
      name: ref
      in: path
      required: true
      schema: {$ref: "#/components/schemas/Reference"}
      example: "code:CONTRACT"
    rowsBy:
      name: by
      in: query
      description: >-
        What the rows are: resource, pool, task, type (the IFC class), rate, classification (the cost code) or cost-item.
        Two of them, with a comma between, give a row for each pair.
      schema:
        type: string
        default: resource
        pattern: "^(resource|pool|task|type|rate|classification|cost-item)(,(resource|pool|task|type|rate|classification|cost-item))?$"
    system:
      name: system
      in: query
      description: With `by=classification`, the system to group by.
      schema: {type: string}
    basis:
      name: basis
      in: query
      description: "`forecast` is actual plus remaining."
      schema: {enum: [plan, actual, remaining, forecast], default: plan}
    resourceRef:
      name: ref
      in: path
      required: true
      schema: {$ref: "#/components/schemas/Reference"}
      example: "code:FIX-110"
    from:
      name: from
      in: query
      description: The first date. With `from` or `to`, what is undated is left out.
      schema: {type: string, format: date}
    to:
      name: to
      in: query
      description: The last date.
      schema: {type: string, format: date}
    resource:
      name: resource
      in: query
      description: Only this resource and all below it.
      schema: {$ref: "#/components/schemas/Reference"}
    task:
      name: task
      in: query
      description: Only this task and all below it.
      schema: {$ref: "#/components/schemas/Reference"}
    period:
      name: period
      in: query
      description: Weeks start on Monday.
      schema: {enum: [day, week, month]}
    reportFormat:
      name: format
      in: query
      schema: {enum: [json, csv, xlsx], default: json}
    effective:
      name: effective
      in: query
      description: Add what is in force once the type's and the parents' are applied.
      schema: {type: boolean}
    after:
      name: after
      in: query
      description: Where the last page ended. Follow `next`, which sets it.
      schema: {type: integer, minimum: 0, maximum: 4294967295}

  headers:
    ETag:
      description: An object's changes whenever its JSON does. That of a list, a report or a file is weak.
      schema: {type: string}
    Revision:
      description: The project's revision after this request.
      schema: {type: integer}
    Unchanged:
      description: >-
        On a write that made no revision, since it changed nothing or was a dry run.
        `Muster-Revision` may then name somebody else's.
      schema: {type: string, enum: ["true"]}
    Location:
      description: The path of what was created.
      schema: {type: string}

  responses:
    Problem:
      description: What went wrong, and what to do about it.
      content:
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    Project:
      description: The project.
      headers:
        ETag: {$ref: "#/components/headers/ETag"}
        Muster-Revision: {$ref: "#/components/headers/Revision"}
        Muster-Unchanged: {$ref: "#/components/headers/Unchanged"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/Project"}
    Import:
      description: What was read.
      headers:
        Muster-Revision: {$ref: "#/components/headers/Revision"}
        Muster-Unchanged: {$ref: "#/components/headers/Unchanged"}
      content:
        application/json:
          schema: {$ref: "#/components/schemas/ImportReport"}
    File:
      description: A file.
      headers:
        ETag: {$ref: "#/components/headers/ETag"}
        Muster-Revision: {$ref: "#/components/headers/Revision"}
        Muster-Not-Carried:
          description: What the plan has and the format can't hold, each with a count.
          schema: {type: string, examples: ["splits (2), baselines (1)"]}
      content:
        text/plain: {}
        application/x-step: {}
        text/csv: {}
        application/vnd.openxmlformats-officedocument.spreadsheetml.sheet: {}
        application/zip: {}
        application/xml: {}
        application/json:
          schema:
            anyOf:
              - $ref: "#/components/schemas/Chart"
              - title: IfcJson
                required: [data]
                properties:
                  type: {type: string}
                  version: {type: string}
                  schemaIdentifier: {type: string}
                  originatingSystem: {type: string}
                  data: {type: array, items: {type: object}}
