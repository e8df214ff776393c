Task:
  x-with: [occurrence, identity, assignments, closing]
  properties:
    longDescription: {type: string}
    status: Label
    workMethod: Label
    isMilestone: {type: boolean}
    priority: {type: integer}
    parent: Reference
    children: References!
    schedule: Reference
    calendar: Reference
    typedBy: Reference
    taskTime: TaskTime
    notBefore: DateTime
    deadline: DateTime
    levelingDelay: Duration!
    predecessors: {type: array, items: Link}
    successors: References!
    products: References
    resources: References!

TaskTime:
  properties:
    name: Label
    dataOrigin: Enumeration
    userDefinedDataOrigin: Label
    durationType: {type: string, description: WORKTIME or ELAPSEDTIME.}
    scheduleDuration: Duration
    scheduleStart: DateTime
    scheduleFinish: DateTime
    earlyStart: DateTime
    earlyFinish: DateTime
    lateStart: DateTime
    lateFinish: DateTime
    freeFloat: Duration
    totalFloat: Duration
    isCritical: {type: boolean}
    statusTime: DateTime
    actualDuration: Duration
    actualStart: DateTime
    actualFinish: DateTime
    remainingTime: Duration
    completion: {type: number, description: From 0 to 1.}

Link:
  properties:
    task: Reference
    sequenceType:
      type: string
      default: FINISH_START
      description: FINISH_START, START_START, FINISH_FINISH or START_FINISH.
    userDefinedSequenceType: Label
    timeLag:
      type: [string, number]
      description: A duration, or a ratio of the predecessor's. It may be negative.
    durationType: {type: string, default: WORKTIME, description: Of the lag.}

TaskType:
  x-with: [identity, assignments, closing]
  properties:
    type: {type: string}
    longDescription: {type: string}
    processType: {type: string, description: Required with the predefined type USERDEFINED.}
    applicableOccurrence: ApplicableOccurrence
    occurrences: References!
    workMethod: Label
    parent: Reference
    children: References!
    productTypes: References
    resourceTypes: References!

Calendar:
  x-with: [occurrence, identity, closing]
  properties:
    base: Reference
    workingTimes: {type: array, items: WorkTime}
    exceptionTimes: {type: array, items: WorkTime}
    assigned: References!

WorkTime:
  description: Some days, both ends included. As an exception without periods, it closes them.
  properties:
    name: Label
    start: Date
    finish: Date
    recurrencePattern:
      properties:
        recurrenceType: Enumeration
        dayComponent: {type: array, items: {type: integer}}
        weekdayComponent: {type: array, items: {type: integer}, description: Monday is 1.}
        monthComponent: {type: array, items: {type: integer}}
        position: {type: integer, description: Of the weekday in its month; -1 is the last.}
        interval: {type: integer}
        occurrences: {type: integer, description: How many days in all.}
        timePeriods:
          type: array
          items:
            description: One that ends before it starts runs past midnight.
            properties:
              startTime: {type: string}
              endTime: {type: string}

Schedule:
  x-with: [occurrence, identity, closing]
  properties:
    parent: Reference
    children: References!
    calendar: Reference
    purpose: Label
    creationDate: DateTime
    startTime: DateTime
    finishTime: DateTime
    duration: Duration
    totalFloat: Duration
    assigned: References!
    responsible: References
