# The routes of every collection. A name in braces after a dollar sign comes from collections.yaml.
/v1/projects/{project}/${path}:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: list${schema}s
    tags: ["${tag}"]
    summary: List ${plural}
    description: |
      Any field filters on its value, and `none` finds the objects without one. A dot reaches
      inside a field, as in `usage.scheduleUsage=2`. A number, a date or a duration also takes a
      range: `2..5`, `2..`, `..5`, `>2`, `>=2`, `<5` or `<=5`.
    x-ranges: true
    parameters:
      - $ref: "#/components/parameters/q"
      - $ref: "#/components/parameters/fields"
      - $ref: "#/components/parameters/sort"
      - $ref: "#/components/parameters/limit"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/after"
      - $ref: "#/components/parameters/effective"
      - $ref: "#/components/parameters/includeEtag"
    responses:
      "200":
        description: One page.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Page"
              properties:
                items: {items: {$ref: "#/components/schemas/${schema}"}}
  post:
    operationId: create${schema}
    tags: ["${tag}"]
    summary: Create one ${noun}
    x-write: true
    requestBody: &whole
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/${schema}"}
          example: ${example}
    responses:
      "201": &created
        description: The new object.
        headers:
          ETag: {$ref: "#/components/headers/ETag"}
          Location: {$ref: "#/components/headers/Location"}
          Muster-Revision: {$ref: "#/components/headers/Revision"}
        content: &object
          application/json:
            schema: {$ref: "#/components/schemas/${schema}"}

/v1/projects/{project}/${path}/{ref}:
  parameters:
    - $ref: "#/components/parameters/project"
    - name: ref
      in: path
      required: true
      schema: {$ref: "#/components/schemas/Reference"}
      example: "${sample}"
  get:
    operationId: get${schema}
    tags: ["${tag}"]
    summary: Read one ${noun}
    parameters:
      - $ref: "#/components/parameters/fields"
      - $ref: "#/components/parameters/effective"
      - name: format
        in: query
        description: With `ifc`, an SPF file of the object and what it needs.
        schema: {title: ObjectFormat, enum: [json, ifc], default: json}
    responses:
      "200":
        description: The object.
        headers: &headers
          ETag: {$ref: "#/components/headers/ETag"}
          Muster-Revision: {$ref: "#/components/headers/Revision"}
        content:
          <<: *object
          application/x-step: {}
  put:
    operationId: put${schema}
    tags: ["${tag}"]
    summary: Replace or create one ${noun}
    description: Fields that are left out are cleared. A `code:` in the path is the identification.
    x-write: true
    requestBody: *whole
    responses:
      "200": &changed
        description: The object.
        headers: *headers
        content: *object
      "201": *created
  patch:
    operationId: patch${schema}
    tags: ["${tag}"]
    summary: Change some fields of one ${noun}
    description: A JSON merge patch. Null clears a field, and a list is replaced whole.
    x-write: true
    parameters:
      - name: upsert
        in: query
        description: Create the object if it is absent.
        schema: {type: boolean}
    requestBody:
      required: true
      content:
        application/json:
          schema: {$ref: "#/components/schemas/${schema}"}
          example: ${patch}
    responses:
      "200": *changed
      "201": *created
  delete:
    operationId: delete${schema}
    tags: ["${tag}"]
    summary: Delete one ${noun}
    x-write: true
    parameters:
      - name: cascade
        in: query
        description: Delete its children too, and detach it from whatever uses it.
        schema: {type: boolean}
    responses:
      "200": [Losses, "With `include`, or a dry run if more than the object itself would go."]
      "204": {description: Deleted.}
