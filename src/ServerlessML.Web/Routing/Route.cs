using ServerlessML.Web.Access;
using ServerlessML.Web.Http;

namespace ServerlessML.Web.Routing;

/// <param name="Name">That of its function in the Functions app.</param>
/// <param name="Template">A path in which <c>{name}</c> stands for any one segment.</param>
/// <param name="Roles">The caller needs one of these. With none listed, it is enough to have been let in.</param>
internal sealed record Route(
    string Name, HttpMethod Method, string Template, IReadOnlyList<Role> Roles, Func<Call, Task<Response>> AnswerAsync)
{
    private readonly string[] _segments = Template.Split('/');

    /// <summary>As in the Functions host, neither the case of fixed segments nor a last slash matters.</summary>
    /// <returns>The template's values by name; null for a path that does not fit.</returns>
    public Dictionary<string, string>? Match(string path)
    {
        var segments = path.TrimEnd('/').Split('/');
        if (segments.Length != _segments.Length)
        {
            return null;
        }

        Dictionary<string, string> values = [];
        foreach (var (expected, given) in _segments.Zip(segments))
        {
            if (expected is ['{', .. var name, '}'])
            {
                values[name] = Uri.UnescapeDataString(given);
            }
            else if (!expected.Equals(given, StringComparison.OrdinalIgnoreCase))
            {
                return null;
            }
        }

        return values;
    }

    public bool Allows(Caller caller) => Roles.Count == 0 || Roles.Any(caller.Roles.Contains);
}
