#!/bin/sh
# Subscribes the deployed app to dropped files. azd runs this after each deployment, with the outputs of main.bicep.
set -eu

: "${AZURE_SUBSCRIPTION_ID:?}" "${AZURE_RESOURCE_GROUP:?}" "${SERVERLESSML_NAME:?}"
again='then run `azd hooks run postdeploy`'

if ! az account show --subscription "$AZURE_SUBSCRIPTION_ID" --output none; then
  echo "This step needs the Azure CLI. Install it, run \`az login\`, $again." >&2
  exit 1
fi

# It fails until the app has started and made its webhook key, and until new roles have taken effect.
for attempt in $(seq 20); do
  if error=$(az deployment group create --name subscription --template-file "$(dirname "$0")/../subscription.bicep" \
    --subscription "$AZURE_SUBSCRIPTION_ID" --resource-group "$AZURE_RESOURCE_GROUP" \
    --parameters "name=$SERVERLESSML_NAME" --only-show-errors --output none 2>&1); then
    echo "Dropped files now start training."
    exit 0
  fi
  echo "Waiting for the app to start (attempt $attempt of 20)." >&2
  sleep 15
done

printf '%s\n' "$error" | sed 's/code=[^&" ]*/code=.../g' >&2
echo "The app could not be subscribed to dropped files. Mend the cause above, $again." >&2
exit 1
