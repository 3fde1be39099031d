using Azure.Core;
using Azure.Identity;
using ServerlessML.Azure.Notices;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Azure.Identity;

/// <summary>Who this process is to Azure: a managed identity there, and whoever has signed in elsewhere.</summary>
internal static class AzureIdentity
{
    public const string SignInAdvice =
        "Nobody is signed in to Azure. Run `az login` or `azd auth login`, or give this machine a managed identity.";

    // Built only on demand, because looking for a managed identity calls out to a metadata address.
    private static readonly Lazy<TokenCredential> Shared = new(() => new DefaultAzureCredential());

    public static TokenCredential Default => Shared.Value;

    public static TokenCredential For(Uri endpoint) =>
        endpoint.Scheme == Uri.UriSchemeHttps && !endpoint.IsLoopback
            ? Default
            : throw new InputException(ConnectionErrors.IdentityNeedsHttps(endpoint.Host));
}
