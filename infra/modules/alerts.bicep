param name string
param location string
param tags object
param email string
param busId string
param topicId string
param insightsId string

var platformAlerts = [
  {
    name: 'dead-letters'
    meaning: 'A message was never handled, or an escalation expired unread. See the dead-letter queues.'
    scope: busId
    metric: 'DeadletteredMessages'
    aggregation: 'Maximum'
    above: 0
    dimensions: [{ name: 'EntityName', operator: 'Include', values: ['incoming', 'escalations', 'outcomes', 'cases'] }]
  }
  {
    name: 'backlog'
    meaning: 'Messages have been waiting to be scored for five minutes.'
    scope: busId
    metric: 'ActiveMessages'
    aggregation: 'Minimum'
    above: 1000
    dimensions: [{ name: 'EntityName', operator: 'Include', values: ['incoming'] }]
  }
  {
    name: 'undelivered-events'
    meaning: 'The app was not told of a dropped file, so training waits for the next sweep.'
    scope: topicId
    metric: 'DeadLetteredCount'
    aggregation: 'Total'
    above: 0
    dimensions: []
  }
]

var pipelineAlerts = [
  { name: 'unscored', metric: 'serverlessml.unscored', meaning: 'Messages went to a person without a score.' }
  { name: 'failed-runs', metric: 'serverlessml.runs.failed', meaning: 'A run failed. `serverlessml runs` says why.' }
  { name: 'recall', metric: 'serverlessml.alerts.recall', meaning: 'A model catches clearly less than its target.' }
  { name: 'monitor', metric: 'serverlessml.alerts', meaning: 'Traffic has changed. `serverlessml monitor` says how.' }
]

resource people 'Microsoft.Insights/actionGroups@2023-01-01' = {
  name: name
  location: 'global'
  tags: tags
  properties: {
    enabled: true
    groupShortName: 'ServerlessML'
    emailReceivers: empty(email) ? [] : [{ name: 'operator', emailAddress: email, useCommonAlertSchema: true }]
  }
}

resource platformRules 'Microsoft.Insights/metricAlerts@2018-03-01' = [
  for alert in platformAlerts: {
    name: '${name}-${alert.name}'
    location: 'global'
    tags: tags
    properties: {
      description: alert.meaning
      enabled: true
      severity: 1
      scopes: [alert.scope]
      evaluationFrequency: 'PT1M'
      windowSize: 'PT5M'
      criteria: {
        'odata.type': 'Microsoft.Azure.Monitor.SingleResourceMultipleMetricCriteria'
        allOf: [
          {
            criterionType: 'StaticThresholdCriterion'
            name: alert.name
            metricName: alert.metric
            dimensions: alert.dimensions
            timeAggregation: alert.aggregation
            operator: 'GreaterThan'
            threshold: alert.above
          }
        ]
      }
      actions: [{ actionGroupId: people.id }]
    }
  }
]

// Queries, because a metric alert cannot be made on a custom metric that has not been emitted yet.
resource pipelineRules 'Microsoft.Insights/scheduledQueryRules@2023-12-01' = [
  for alert in pipelineAlerts: {
    name: '${name}-${alert.name}'
    location: location
    tags: tags
    kind: 'LogAlert'
    properties: {
      description: alert.meaning
      enabled: true
      severity: 2
      scopes: [insightsId]
      evaluationFrequency: 'PT5M'
      windowSize: 'PT15M'
      autoMitigate: true
      skipQueryValidation: true
      criteria: {
        allOf: [
          {
            query: 'customMetrics | where name == "${alert.metric}" and valueSum > 0'
            timeAggregation: 'Count'
            operator: 'GreaterThan'
            threshold: 0
            failingPeriods: { numberOfEvaluationPeriods: 1, minFailingPeriodsToAlert: 1 }
          }
        ]
      }
      actions: { actionGroups: [people.id] }
    }
  }
]
