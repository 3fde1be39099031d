param name string
param location string
param tags object
param identityId string
param clientId string
param storage { blob: string, queue: string, table: string }
param busHost string
param insightsName string
param alwaysReadyScorers int
param maximumInstances int
param consoleClientId string

var packageContainer = 'packages'
var scorers = [{ name: 'function:ScoreMessages', instanceCount: alwaysReadyScorers }]

resource insights 'Microsoft.Insights/components@2020-02-02' existing = {
  name: insightsName
}

resource plan 'Microsoft.Web/serverfarms@2024-04-01' = {
  name: name
  location: location
  tags: tags
  kind: 'functionapp'
  sku: { name: 'FC1', tier: 'FlexConsumption' }
  properties: { reserved: true }
}

resource site 'Microsoft.Web/sites@2024-04-01' = {
  name: name
  location: location
  tags: { ...tags, 'azd-service-name': 'pipeline' }
  kind: 'functionapp,linux'
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${identityId}': {} } }
  properties: {
    serverFarmId: plan.id
    httpsOnly: true
    siteConfig: { minTlsVersion: '1.2' }
    functionAppConfig: {
      runtime: { name: 'dotnet-isolated', version: '10.0' }
      deployment: {
        storage: {
          type: 'blobContainer'
          value: '${storage.blob}${packageContainer}'
          authentication: { type: 'UserAssignedIdentity', userAssignedIdentityResourceId: identityId }
        }
      }
      scaleAndConcurrency: {
        // The size with two cores, one for each activity that host.json lets an instance run.
        instanceMemoryMB: 4096
        maximumInstanceCount: maximumInstances
        alwaysReady: alwaysReadyScorers > 0 ? scorers : []
      }
    }
  }

  resource settings 'config' = {
    name: 'appsettings'
    properties: {
      AzureWebJobsStorage__blobServiceUri: storage.blob
      AzureWebJobsStorage__queueServiceUri: storage.queue
      AzureWebJobsStorage__tableServiceUri: storage.table
      AzureWebJobsStorage__credential: 'managedidentity'
      AzureWebJobsStorage__clientId: clientId
      ServiceBus__fullyQualifiedNamespace: busHost
      ServiceBus__credential: 'managedidentity'
      ServiceBus__clientId: clientId
      APPLICATIONINSIGHTS_CONNECTION_STRING: insights.properties.ConnectionString
      APPLICATIONINSIGHTS_AUTHENTICATION_STRING: 'ClientId=${clientId};Authorization=AAD'
      // The app's own clients take the managed identity straight away, and try no other credential.
      AZURE_CLIENT_ID: clientId
      AZURE_TOKEN_CREDENTIALS: 'ManagedIdentityCredential'
      SERVERLESSML_CONSOLE_CLIENT_ID: consoleClientId
    }
  }
}

output name string = site.name
output host string = site.properties.defaultHostName
