param name string
param location string
param tags object
param storageId string
param identityId string

// Its subscription is in ../subscription.bicep, because that needs a key which only the running app can make.
resource topic 'Microsoft.EventGrid/systemTopics@2025-02-15' = {
  name: name
  location: location
  tags: tags
  identity: { type: 'UserAssigned', userAssignedIdentities: { '${identityId}': {} } }
  properties: { source: storageId, topicType: 'Microsoft.Storage.StorageAccounts' }
}

output id string = topic.id
