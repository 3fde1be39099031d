using ServerlessML.Web.Http;

namespace ServerlessML.Web.Access;

/// <summary>
/// For a function that the Functions host runs only once it has checked a key. No browser adds such a key by itself,
/// so the request's origin does not matter.
/// </summary>
internal sealed class FunctionKeyAccess : IAccessPolicy
{
    public Caller Admit(Request request) => Caller.WithEveryRole();
}
