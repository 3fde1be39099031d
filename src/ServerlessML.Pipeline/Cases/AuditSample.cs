using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Text;

namespace ServerlessML.Pipeline.Cases;

/// <summary>Draws cases for audit by a hash, so that every scorer and every redelivery agrees.</summary>
internal static class AuditSample
{
    public static bool Contains(ModelName model, string id, double rate)
    {
        var hash = StableHash.Combine(StableHash.OfIgnoringCase(model.ToString()), StableHash.OfIgnoringCase(id));
        return StableHash.ToUnitInterval(hash) < rate;
    }
}
