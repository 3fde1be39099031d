namespace ServerlessML.Web.Access;

/// <summary>In Microsoft Entra, these names are the values of the app's roles.</summary>
internal enum Role
{
    /// <summary>Reads cases, and gives their outcomes.</summary>
    Reviewer,

    /// <summary>Changes what is live, and feeds in messages and outcomes as a program does.</summary>
    Operator,
}

/// <param name="Name">Null for a caller who is known by no name, and so gives one with each decision.</param>
internal sealed record Caller(string? Name, IReadOnlyList<Role> Roles)
{
    public static Caller WithEveryRole(string? name = null) => new(name, Enum.GetValues<Role>());
}
