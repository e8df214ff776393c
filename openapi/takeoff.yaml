/v1/projects/{project}/cost-schedules/{ref}/bill:
  parameters:
    - $ref: "#/components/parameters/project"
    - {name: ref, in: path, required: true, schema: {$ref: "#/components/schemas/Reference"}, example: "code:BID-A"}
  get:
    operationId: getBill
    tags: [Cost schedules]
    summary: Its items as a bill of quantities
    x-report: {schema: Bill, parameters: []}

/v1/projects/{project}/takeoff:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: getTakeoff
    tags: [Products]
    summary: Sum what the products measure
    description: It takes every filter of the list of products. An assembly and its parts count once.
    parameters:
      - name: by
        in: query
        description: >-
          Up to six of `storey`, `type`, `typedBy`, `material`, `classification` and properties such as
          `Pset_WallCommon.IsExternal`, with commas between. By default `type`.
        schema: {type: string}
        example: storey,type
      - {name: system, in: query, description: The classification system to group by., schema: {type: string}}
      - {name: type, in: query, description: "A class, with its subclasses.", schema: {type: string}}
      - {name: storey, in: query, description: A storey's name or reference., schema: {type: string}}
      - {name: typedBy, in: query, description: A product type., schema: {type: string}}
      - {name: material, in: query, description: The name of any one of a product's materials., schema: {type: string}}
      - {name: classification, in: query, description: "A code, or its start and a star.", schema: {type: string}}
    x-report: {schema: Takeoff, parameters: []}
