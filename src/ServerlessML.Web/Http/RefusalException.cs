using System.Net;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Web.Http;

/// <summary>Ends a request early, with the answer that says why.</summary>
internal sealed class RefusalException(Response response) : Exception($"Refused with {response.Status}.")
{
    public RefusalException(HttpStatusCode status, Notice error)
        : this(Response.Error(status, error))
    {
    }

    public Response Response => response;
}
