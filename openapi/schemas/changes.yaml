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

Reverted:
  required: [reverted]
  properties:
    reverted: {type: integer}
