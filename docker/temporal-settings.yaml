# Dynamic configuration for a Temporal server that drives Millrace.

# One organization's backlog does not hold up another's steps. Fairness holds only within one partition.
matching.enableFairness: [{ value: true }]
matching.numTaskqueueReadPartitions: [{ value: 1 }]
matching.numTaskqueueWritePartitions: [{ value: 1 }]

# The defaults pace the queues for a large cluster, and add 100 ms to a step and a second to a wait.
history.transferProcessorMaxPollRPS: [{ value: 1000 }]
history.timerProcessorMaxTimeShift: [{ value: 20ms }]
history.timerProcessorMaxPollRPS: [{ value: 200 }]
