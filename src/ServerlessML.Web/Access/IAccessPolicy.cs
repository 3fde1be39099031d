using ServerlessML.Web.Http;

namespace ServerlessML.Web.Access;

/// <summary>Decides who gets in. Each way of hosting the routes has its own.</summary>
internal interface IAccessPolicy
{
    /// <exception cref="RefusalException">The caller stays out.</exception>
    Caller Admit(Request request);
}
