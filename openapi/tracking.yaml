/v1/projects/{project}/entries:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: listEntries
    tags: [Tracking]
    summary: List all actuals, by date
    x-ranges: true
    description: JSON comes in pages, and a sheet has them all. `q` looks in the id and the note.
    parameters:
      - name: classification
        in: query
        description: "Only this cost code: the entry's own, else its resource's, else its task's."
        schema: {type: string}
    x-report: {schema: EntryList, parameters: [from, to, resource, task, q, fields, sort, limit, offset, includeEtag]}
  post:
    operationId: createEntry
    tags: [Tracking]
    summary: Book an entry
    description: Without an `id`, it is given one.
    x-write: true
    x-body: {schema: Entry, example: {resource: "code:FIX-230", date: "2027-03-18", work: PT8H}}
    responses:
      "201": [Entry, The entry.]

/v1/projects/{project}/entries/{ref}:
  parameters:
    - $ref: "#/components/parameters/project"
    - {name: ref, in: path, required: true, description: The entry's id., schema: {type: string, maxLength: 255}, example: TS-1040}
  get:
    operationId: getEntry
    tags: [Tracking]
    summary: Read an entry
    responses:
      "200": [Entry, The entry.]
  put:
    operationId: putEntry
    tags: [Tracking]
    summary: Book an entry under your own id, or replace it
    description: Sending the same again changes nothing, even if the rates have changed since.
    x-write: true
    x-body: {schema: Entry, example: {resource: "code:FIX", task: "code:A230", date: "2027-03-16", work: PT24H}}
    responses:
      "200": [Entry, The entry was replaced.]
      "201": [Entry, The entry is new.]
  delete:
    operationId: deleteEntry
    tags: [Tracking]
    summary: Delete an entry
    x-write: true
    responses:
      "204": {description: Deleted.}

/v1/projects/{project}/cost-control:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: getCostControl
    tags: [Tracking]
    summary: Budget, plan, commitments, actuals and the forecast
    parameters:
      - name: baseline
        in: query
        description: The budget. By default the latest baseline.
        schema: {$ref: "#/components/schemas/Reference"}
    x-report: {schema: CostControl, parameters: [from, to, resource, task, rowsBy, system]}

/v1/projects/{project}/resources/{ref}/actuals:
  parameters: &resource
    - $ref: "#/components/parameters/project"
    - $ref: "#/components/parameters/resourceRef"
  get:
    operationId: listActuals
    tags: [Tracking]
    summary: A resource's actuals, by day
    x-report: {schema: ActualsList, parameters: [from, to, includeEtag]}

/v1/projects/{project}/resources/{ref}/actuals/{date}:
  parameters:
    - $ref: "#/components/parameters/project"
    - $ref: "#/components/parameters/resourceRef"
    - {name: date, in: path, required: true, schema: {type: string, format: date}, example: "2027-03-02"}
  get:
    operationId: getActuals
    tags: [Tracking]
    summary: Read a day's actuals
    responses:
      "200": [Actuals, The day.]
  put:
    operationId: putActuals
    tags: [Tracking]
    summary: Replace a day's actuals
    description: Sending the same again changes nothing, even if the rates have changed since.
    x-write: true
    x-body: {schema: ActualsInput, example: {work: {Standard: PT24H, Overtime: PT3H}}}
    responses:
      "200": [Actuals, The day was replaced.]
      "201": [Actuals, The day is new.]
  delete:
    operationId: deleteActuals
    tags: [Tracking]
    summary: Delete a day's actuals
    x-write: true
    responses:
      "204": {description: Deleted.}

/v1/projects/{project}/resources/{ref}/series:
  parameters: *resource
  get:
    operationId: getSeries
    tags: [Tracking]
    summary: Read the time series of Pset_ConstructionResource
    responses:
      "200": [Series, Those that it has.]
  put:
    operationId: putSeries
    tags: [Tracking]
    summary: Replace all eight time series
    x-write: true
    x-body:
      schema: Series
      example: {remainingWork: [{time: "2027-03-03T17:00:00", values: {Standard: PT24H}}]}
    responses:
      "200": [Series, What is now stored.]

/v1/projects/{project}/resources/{ref}/procurement:
  parameters:
    - $ref: "#/components/parameters/project"
    - {name: ref, in: path, required: true, schema: {$ref: "#/components/schemas/Reference"}, example: "code:ROOF"}
  get:
    operationId: getProcurement
    tags: [Tracking]
    summary: The stage of a subcontract, a material or a hire, with its bids and orders
    x-report: {schema: Procurement, parameters: []}

/v1/projects/{project}/baselines:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: listBaselines
    tags: [Tracking]
    summary: List baselines, oldest first
    x-ranges: true
    parameters:
      - $ref: "#/components/parameters/includeEtag"
      - $ref: "#/components/parameters/q"
      - $ref: "#/components/parameters/fields"
      - $ref: "#/components/parameters/sort"
      - $ref: "#/components/parameters/limit"
      - $ref: "#/components/parameters/offset"
    responses:
      "200":
        description: One page.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Page"
              properties:
                items: {items: {$ref: "#/components/schemas/Baseline"}}
  post:
    operationId: createBaseline
    tags: [Tracking]
    summary: Save the plan as a baseline
    x-write: true
    x-body: {schema: BaselineInput, example: {identification: REV-A, name: First revision}}
    responses:
      "201": [Baseline, The baseline.]

/v1/projects/{project}/baselines/{ref}:
  parameters: &baseline
    - $ref: "#/components/parameters/project"
    - $ref: "#/components/parameters/baselineRef"
  get:
    operationId: getBaseline
    tags: [Tracking]
    summary: Read a baseline's totals
    responses:
      "200": [Baseline, The baseline.]
  patch:
    operationId: patchBaseline
    tags: [Tracking]
    summary: Rename a baseline, or change its date
    x-write: true
    x-body: {schema: BaselinePatch, example: {name: Signed contract, creationDate: "2027-02-15"}}
    responses:
      "200": [Baseline, The baseline.]
  delete:
    operationId: deleteBaseline
    tags: [Tracking]
    summary: Delete a baseline, with its copies
    x-write: true
    responses:
      "204": {description: Deleted.}

/v1/projects/{project}/baselines/{ref}/tasks:
  parameters: *baseline
  get:
    operationId: listBaselineTasks
    tags: [Tracking]
    summary: List a baseline's copies of the tasks
    x-ranges: true
    parameters:
      - $ref: "#/components/parameters/q"
      - $ref: "#/components/parameters/fields"
      - $ref: "#/components/parameters/sort"
      - $ref: "#/components/parameters/limit"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/after"
    responses:
      "200":
        description: One page.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Page"
              properties:
                items: {items: {$ref: "#/components/schemas/BaselineTask"}}

/v1/projects/{project}/baselines/{ref}/resources:
  parameters: *baseline
  get:
    operationId: listBaselineResources
    tags: [Tracking]
    summary: List a baseline's copies of the resources
    x-ranges: true
    parameters:
      - $ref: "#/components/parameters/q"
      - $ref: "#/components/parameters/fields"
      - $ref: "#/components/parameters/sort"
      - $ref: "#/components/parameters/limit"
      - $ref: "#/components/parameters/offset"
      - $ref: "#/components/parameters/after"
    responses:
      "200":
        description: One page.
        content:
          application/json:
            schema:
              $ref: "#/components/schemas/Page"
              properties:
                items: {items: {$ref: "#/components/schemas/BaselineResource"}}

/v1/projects/{project}/baselines/{ref}/variance:
  parameters: *baseline
  get:
    operationId: getVariance
    tags: [Tracking]
    summary: The plan beside a baseline
    x-report: {schema: Variance, parameters: [from, to, resource, task, rowsBy, system]}

/v1/projects/{project}/variance:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: getProjectVariance
    tags: [Tracking]
    summary: The plan beside that of another project, such as its copy
    description: The other project takes the place of the baseline. Objects are paired by GlobalId.
    parameters:
      - {name: against, in: query, required: true, description: The other project's id., schema: {type: string}, example: demo}
    x-report: {schema: Variance, parameters: [from, to, resource, task, rowsBy, system]}

/v1/projects/{project}/earned-value:
  parameters:
    - $ref: "#/components/parameters/project"
  get:
    operationId: getEarnedValue
    tags: [Tracking]
    summary: Earned value at the end of a date, and with `period` its curve
    parameters:
      - name: date
        in: query
        description: By default the last date that has actuals, else today.
        schema: {type: string, format: date}
      - name: baseline
        in: query
        description: By default the latest.
        schema: {$ref: "#/components/schemas/Reference"}
    x-report: {schema: EarnedValue, parameters: [from, to, resource, task, period, rowsBy, system]}

/v1/projects/{project}/estimates:
  parameters:
    - $ref: "#/components/parameters/project"
  post:
    operationId: runEstimate
    tags: [Tracking]
    summary: Rank the methods for some products, and plan the best
    description: A dry run only ranks; with `groupBy`, it shows what would be created.
    x-write: true
    x-body: {schema: EstimateInput, example: {products: ["code:W-N"], objective: duration, start: "2027-05-03"}}
    responses:
      "200": [Estimate, "The options, and what was created."]
