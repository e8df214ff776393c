/metrics:
  get:
    operationId: getMetrics
    tags: [Server]
    summary: Counters in Prometheus's format
    description: A token for some projects gets only their revisions.
    responses:
      "200":
        description: The metrics.
        content:
          text/plain: {}

/v1/projects/{project}/changes:
  parameters: &project
    - $ref: "#/components/parameters/project"
  get:
    operationId: listChanges
    tags: [Changes]
    summary: What each revision created, updated and deleted
    parameters:
      - {name: since, in: query, description: The last revision that you have., schema: {type: integer, minimum: 0, default: 0}}
      - $ref: "#/components/parameters/limit"
    responses:
      "200": [Changes, "The revisions after `since`, oldest first."]

/v1/projects/{project}/events:
  parameters: *project
  get:
    operationId: getEvents
    tags: [Changes]
    summary: The same as server-sent events
    parameters:
      - {name: since, in: query, description: By default the latest revision., schema: {type: integer, minimum: 0}}
      - {name: Last-Event-ID, in: header, description: Takes the place of `since`., schema: {type: integer, minimum: 0}}
    responses:
      "200":
        description: An endless stream. Each event's id is a revision, and its data an item of /changes.
        content:
          text/event-stream: {}

/v1/projects/{project}/changes/{revision}/revert:
  parameters:
    - $ref: "#/components/parameters/project"
    - {name: revision, in: path, required: true, schema: {type: integer, minimum: 1}, example: 2}
  post:
    operationId: revertRevision
    tags: [Changes]
    summary: Undo a revision, as a new one
    description: Gives 409 if later revisions build on it.
    x-write: true
    responses:
      "200": [Reverted, It was undone.]
