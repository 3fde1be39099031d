targetScope = 'subscription'

@sealed()
type Stage = {
  @description('Scorer instances that never scale to zero, so that no message waits for a cold start.')
  alwaysReadyScorers: int
  maximumInstances: int
  storageRedundancy: 'Standard_LRS' | 'Standard_ZRS'
  softDeleteDays: int
  logDays: int
  alerts: bool
}

@minLength(1)
@maxLength(64)
param environmentName string

@description('A region that offers the Flex Consumption plan.')
param location string

param stage Stage

@description('Who is told of alerts. When empty they show only in the portal.')
param alertEmail string = ''

@description('The client id of the app registration that people sign in to. When empty the console stays shut.')
param consoleClientId string = ''

var name = 'sml${uniqueString(subscription().id, environmentName, location)}'
var tags = { 'azd-env-name': environmentName }

resource group 'Microsoft.Resources/resourceGroups@2024-03-01' = {
  name: 'rg-${environmentName}'
  location: location
  tags: tags
}

module identity 'modules/identity.bicep' = {
  name: 'identity'
  scope: group
  params: { name: name, location: location, tags: tags }
}

var principals = { app: identity.outputs.principalId, user: deployer().objectId }

module storage 'modules/storage.bicep' = {
  name: 'storage'
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    principals: principals
    redundancy: stage.storageRedundancy
    softDeleteDays: stage.softDeleteDays
  }
}

module topic 'modules/topic.bicep' = {
  name: 'topic'
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    storageId: storage.outputs.id
    identityId: identity.outputs.id
  }
}

module bus 'modules/bus.bicep' = {
  name: 'bus'
  scope: group
  params: { name: name, location: location, tags: tags, principals: principals }
}

module monitoring 'modules/monitoring.bicep' = {
  name: 'monitoring'
  scope: group
  params: { name: name, location: location, tags: tags, appPrincipalId: principals.app, logDays: stage.logDays }
}

module app 'modules/app.bicep' = {
  name: 'app'
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    identityId: identity.outputs.id
    clientId: identity.outputs.clientId
    storage: storage.outputs.endpoints
    busHost: bus.outputs.host
    insightsName: monitoring.outputs.name
    alwaysReadyScorers: stage.alwaysReadyScorers
    maximumInstances: stage.maximumInstances
    consoleClientId: consoleClientId
  }
}

module signIn 'modules/sign-in.bicep' = if (!empty(consoleClientId)) {
  name: 'sign-in'
  scope: group
  params: { siteName: app.outputs.name, clientId: consoleClientId }
}

module alerts 'modules/alerts.bicep' = if (stage.alerts) {
  name: 'alerts'
  scope: group
  params: {
    name: name
    location: location
    tags: tags
    email: alertEmail
    busId: bus.outputs.id
    topicId: topic.outputs.id
    insightsId: monitoring.outputs.id
  }
}

output AZURE_RESOURCE_GROUP string = group.name

@description('The name that every resource of this environment bears.')
output SERVERLESSML_NAME string = name

@description('The value for --store.')
output SERVERLESSML_STORE string = storage.outputs.endpoints.blob

@description('The value for --bus.')
output SERVERLESSML_BUS string = bus.outputs.host

output SERVERLESSML_API string = 'https://${app.outputs.host}/api'
