using ServerlessML.Scoring.Notices;

namespace ServerlessML.Web.Notices;

/// <summary>Why a caller is not let in. None repeats what the caller sent.</summary>
internal static class AccessErrors
{
    public static Notice ForeignHost { get; } = new(
        "foreignHost", "This server answers only as 127.0.0.1 or localhost. To use another name, give it a key.");

    public static Notice ForeignOrigin { get; } =
        new("foreignOrigin", "This request comes from a page of another site, and is refused.");

    public static Notice KeyNeeded { get; } = new(
        "keyNeeded",
        "This server needs its key. A program sends it in the header x-functions-key. "
        + "In a browser, give your name as the user name and the key as the password.");

    public static Notice SignInNotSetUp { get; } = new(
        "signInNotSetUp",
        "The console is shut until sign-in with Microsoft Entra is set up. See docs/deploying.md.");

    public static Notice SignInNeeded { get; } = new("signInNeeded", "You are not signed in. Load the page again.");

    public static Notice RoleNeeded(IReadOnlyList<string> roles) => new(
        "roleNeeded",
        new { roles },
        $"This needs the role {string.Join(" or ", roles)}. Ask whoever manages the app in Microsoft Entra.");
}
