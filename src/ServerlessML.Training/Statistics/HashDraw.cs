using ServerlessML.Scoring.Text;

namespace ServerlessML.Training.Statistics;

/// <summary>What a hash is drawn for. Draws for different purposes are independent of each other.</summary>
internal enum DrawPurpose : ulong
{
    FindDuplicates = 0,
    Bootstrap = 1,
    Folds = 2,
    SampleRows = 3,
    SketchRows = 4,
    Vocabulary = 5,
    DealTimes = 6,
}

/// <summary>Random draws that come from a key, so that everything with the same key gets the same draw.</summary>
internal static class HashDraw
{
    public static ulong Shuffle(ulong key, DrawPurpose purpose) => StableHash.Combine(key, (ulong)purpose);

    public static bool IsSampled(ulong key, DrawPurpose purpose, double share) =>
        StableHash.ToUnitInterval(Shuffle(key, purpose)) < share;
}
