namespace ServerlessML.Training.Selection;

/// <summary>
/// Rescales margins so that their probabilities come true as often as they say. The slope is positive, so the order
/// of rows never changes.
/// </summary>
internal sealed record Calibrator(double Slope, double Offset)
{
    public static Calibrator None { get; } = new(Slope: 1, Offset: 0);

    public double Apply(double margin) => (margin * Slope) + Offset;
}
