using System.Net;
using System.Security.Cryptography;
using System.Text;
using ServerlessML.Web.Http;
using ServerlessML.Web.Notices;

namespace ServerlessML.Web.Access;

/// <summary>
/// For a server that others can reach. A program sends the key as it would a function key. A browser sends it as the
/// password of Basic authentication, which keeps it out of addresses and out of the reach of scripts.
/// </summary>
internal sealed class KeyAccess(string key) : IAccessPolicy
{
    public const int MinKeyLength = 16;

    private const string BasicScheme = "Basic ";

    private readonly byte[] _keyHash = HashOf(key);

    /// <summary>Whether the key is long, and has only characters that a header can carry.</summary>
    public static bool IsStrongEnough(string key) =>
        key.Length >= MinKeyLength && !key.AsSpan().ContainsAnyExceptInRange('!', '~');

    public Caller Admit(Request request)
    {
        SameOrigin.Require(request);
        if (request.Header("x-functions-key") is { } given && IsTheKey(given))
        {
            return Caller.WithEveryRole();
        }

        if (ReadCredentials(request.Header("Authorization")) is [var user, var password] && IsTheKey(password))
        {
            return Caller.WithEveryRole(string.IsNullOrWhiteSpace(user) ? null : user.Trim());
        }

        throw new RefusalException(Response
            .Error(HttpStatusCode.Unauthorized, AccessErrors.KeyNeeded)
            .WithHeader("WWW-Authenticate", "Basic realm=\"ServerlessML\", charset=\"UTF-8\""));
    }

    private static string[] ReadCredentials(string? authorization)
    {
        if (authorization?.StartsWith(BasicScheme, StringComparison.OrdinalIgnoreCase) != true)
        {
            return [];
        }

        var decoded = new byte[authorization.Length];
        return Convert.TryFromBase64String(authorization[BasicScheme.Length..], decoded, out var length)
            ? Encoding.UTF8.GetString(decoded, 0, length).Split(':', 2)
            : [];
    }

    private static byte[] HashOf(string text) => SHA256.HashData(Encoding.UTF8.GetBytes(text));

    // Hashes have one length, so the time that comparing them takes does not even tell how long the key is.
    private bool IsTheKey(string given) => CryptographicOperations.FixedTimeEquals(HashOf(given), _keyHash);
}
