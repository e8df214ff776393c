Changes:
  required: [items]
  properties:
    items:
      type: array
      items:
        title: Revision
        required: [revision, time, user, changes]
        properties:
          revision: {type: integer}
          time: {type: string, format: date-time}
          user: {type: string}
          requestId: {type: string, description: The X-Request-Id of the write.}
          changes:
            type: array
            description: Deletions come first.
            items:
              title: Change
              required: [action, collection]
              properties:
                action: {enum: [created, updated, deleted]}
                collection: {type: string, description: "`projects` stands for the project's own settings."}
                globalId: {type: string}
                identification: {type: string}
    next: {type: string, description: Absent when there is no more.}

Affected:
  description: What changed with a write, and what the plan now comes to.
  required: [tasks, resources, deleted]
  properties:
    tasks: {type: array, items: Task, description: "Those that are new or differ, each with its `etag`."}
    resources: {type: array, items: Resource}
    deleted:
      type: array
      items:
        title: DeletedObject
        required: [collection]
        properties:
          collection: {enum: [tasks, resources]}
          globalId: GlobalId
          identification: Identification
    finish: DateTime
    cost: {type: number, description: The planned total. Absent if the plan can't be priced.}
    currency: {type: string}
    unpriced: {type: integer, description: "How many items are missing from the cost, if any."}
    isIncomplete: {type: boolean, description: "A list had more than 10,000, so read the plan again."}

Written:
  description: The reply of a write that has none of its own.
  properties: {}

Reverted:
  required: [reverted]
  properties:
    reverted: {type: integer}
