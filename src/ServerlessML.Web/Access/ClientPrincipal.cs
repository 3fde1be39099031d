using System.Text.Json;
using System.Text.Json.Serialization;
using ServerlessML.Web.Http;

namespace ServerlessML.Web.Access;

/// <summary>What App Service authentication puts in the header X-MS-CLIENT-PRINCIPAL, as JSON in Base64.</summary>
/// <param name="NameType">The type of the claim that holds the name. Likewise <paramref name="RoleType"/>.</param>
internal sealed record ClientPrincipal(
    [property: JsonPropertyName("auth_typ")] string Provider,
    IReadOnlyList<ClientPrincipal.Claim?> Claims,
    [property: JsonPropertyName("name_typ")] string? NameType = null,
    [property: JsonPropertyName("role_typ")] string? RoleType = null)
{
    private const string Entra = "aad";

    /// <returns>Null unless the header names someone whom Microsoft Entra signed in.</returns>
    public static Caller? ReadCaller(string? header)
    {
        if (header is null || Parse(header) is not { Provider: Entra } principal)
        {
            return null;
        }

        // The sign-in name comes first because, unlike a display name, no two people share it.
        var name = principal.ValuesOf("preferred_username", principal.NameType, "name").FirstOrDefault();
        var granted = principal.ValuesOf("roles", principal.RoleType);
        var roles = Enum.GetValues<Role>().Where(role => granted.Contains(role.ToString()));
        return string.IsNullOrWhiteSpace(name) ? null : new Caller(name, [.. roles]);
    }

    private static ClientPrincipal? Parse(string header)
    {
        try
        {
            return JsonSerializer.Deserialize<ClientPrincipal>(Convert.FromBase64String(header), WebJson.Options);
        }
        catch (Exception error) when (error is FormatException or JsonException)
        {
            return null;
        }
    }

    private List<string> ValuesOf(params string?[] types) =>
    [
        .. from type in types
           from claim in Claims.OfType<Claim>()
           where claim.Type == type
           select claim.Value,
    ];

    internal sealed record Claim(
        [property: JsonPropertyName("typ")] string Type, [property: JsonPropertyName("val")] string Value);
}
