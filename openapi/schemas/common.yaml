Reference:
  type: string
  description: A GlobalId, the same as a UUID, or `code:` and an identification.
References:
  type: array
  items: Reference
GlobalId:
  type: string
  description: Given at creation, by the client or the server, and never changed.
  examples: [3t3TDZl_D9NOIWB0BSjzJI]
Identification:
  type: string
  description: The user's own code, unique in its collection.
Label:
  type: string
  description: At most 255 characters.
Enumeration:
  type: string
  description: An item of IFC's enumeration for this attribute, in any letter case.
Date:
  type: string
  examples: ["2027-03-01"]
DateTime:
  type: string
  description: The site's wall clock, with no zone. A bare date is the start or the end of its work.
  examples: ["2027-03-01T08:00:00"]
Duration:
  type: string
  description: ISO 8601.
  examples: [P5D]
Work:
  type: string
  description: An ISO 8601 duration. Replies give hours; days in a request are working days.
  examples: [PT80H]
Unit:
  type: string
  description: A unit's name or a usual spelling of it. Any other word is a unit of its own.
  examples: [hour, m3, each]

IfcSchema:
  x-closed: true
  enum: [IFC4, IFC4X3_ADD2]
AnyObject:
  type: object

OwnerHistory:
  properties:
    creationDate: {type: string, format: date-time}
    lastModifiedDate: {type: string, format: date-time}
    lastModifyingUser: {type: string}

Page:
  required: [items, total]
  properties:
    items: {type: array}
    total: {type: integer, description: How many match on all pages.}
    next: {type: string, description: The path of the next page. The last has none.}

Problem:
  required: [title, status, code, detail]
  properties:
    title: {type: string}
    status: {type: integer}
    code:
      enum:
        - internal
        - malformed-request
        - malformed-json
        - malformed-file
        - unknown-parameter
        - invalid-parameter
        - too-deep
        - unauthorized
        - forbidden
        - foreign-host
        - foreign-origin
        - not-found
        - method-not-allowed
        - already-exists
        - ambiguous-reference
        - in-use
        - fixed
        - closed
        - history-differs
        - precondition-failed
        - too-large
        - unknown-field
        - invalid-value
        - broken-rule
        - unknown-reference
        - limit-exceeded
        - unsupported-schema
        - key-reused
        - bad-rows
        - too-many-connections
        - stopping
        - out-of-memory
        - store-unavailable
        - store-full
        - store-damaged
        - busy
        - client-gone
    detail: {type: string}
    line: {type: integer}
    column: {type: integer}
    row: {type: integer}
    kind: SheetKind
    columns: SheetColumns
    requestId: {type: string, description: As in the log.}
    errors:
      type: array
      items:
        title: Fault
        required: [detail]
        properties:
          row: {type: integer}
          column: {type: string, description: Its header.}
          operation: {type: integer, description: "In a batch: its position, from 0."}
          status: {type: integer, description: "In a batch: what the operation would get alone."}
          code: {$ref: "#/components/schemas/ProblemCode", description: Likewise.}
          pointer: {type: string, examples: [/usage/scheduleWork]}
          detail: {type: string}
