/v1/projects/{project}/cost-schedules/{ref}/bill:
  parameters:
    - $ref: "#/components/parameters/project"
    - {name: ref, in: path, required: true, schema: {$ref: "#/components/schemas/Reference"}, example: "code:BID-A"}
  get:
    operationId: getBill
    tags: [Cost schedules]
    summary: Its items as a bill of quantities
    x-report: {schema: Bill, parameters: []}
