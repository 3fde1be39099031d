using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Reports;

/// <summary>An axis that runs between round numbers, with a tick at each step.</summary>
internal sealed record Axis(string Title, double Low, double Step, int Steps, Func<double, string> Format)
{
    private const int PreferredSteps = 4;
    private const int MaxSteps = 6;

    // These give a length to the axis of values that are all the same.
    private const double MinRelativeStep = 1e-9;
    private const double MinStep = 1e-12;

    public double High => Low + (Step * Steps);

    public IEnumerable<double> Ticks =>
        ChosenTicks ?? Enumerable.Range(0, Steps + 1).Select(tick => Low + (tick * Step));

    private IEnumerable<double>? ChosenTicks { get; init; }

    public static Axis OfShares(string title) => new(title, Low: 0, Step: 0.25, Steps: 4, Wording.Percent);

    /// <summary>Up to 100%, from a round share that is no more than the lowest one.</summary>
    public static Axis OfSharesFrom(string title, double lowest)
    {
        // Steps of 10% in the upper half, and otherwise of 20%, make at most five.
        var stepsInWhole = lowest >= 0.5 ? 10 : 5;
        var steps = Math.Max(1, stepsInWhole - (int)(lowest * stepsInWhole));
        var low = (double)(stepsInWhole - steps) / stepsInWhole;
        return new Axis(title, low, Step: 1.0 / stepsInWhole, steps, Wording.Percent);
    }

    /// <summary>The labels stand at 0, 1, 2 and so on. Of too many, every second or third is shown.</summary>
    public static Axis OfLabels(string title, IReadOnlyList<string> labels, int maxShown)
    {
        var stride = (int)Math.Ceiling((double)labels.Count / maxShown);
        return new Axis(title, Low: -0.5, Step: 1, Steps: labels.Count, index => labels[(int)index])
        {
            ChosenTicks = [.. Enumerable.Range(0, labels.Count).Where(index => index % stride == (stride - 1) / 2)],
        };
    }

    public static Axis Covering(string title, IReadOnlyCollection<double> values)
    {
        var min = values.Min();
        var max = values.Max();
        var smallestStep = Math.Max(Math.Abs(max) * MinRelativeStep, MinStep);
        var step = RoundUpToNice(Math.Max((max - min) / PreferredSteps, smallestStep));
        var low = Math.Floor(min / step) * step;
        var steps = Math.Clamp((int)Math.Ceiling((max - low) / step), 1, MaxSteps);
        return new Axis(title, low, step, steps, FormatTick);

        // Rounding errors can leave the tick at zero a little off it.
        string FormatTick(double value) => Wording.Quantity(Math.Abs(value) < step / 2 ? 0 : value);
    }

    public double ShareAt(double value) => (value - Low) / (High - Low);

    /// <summary>The next of 1, 2 or 5 times a power of ten: Heckbert's nice numbers.</summary>
    private static double RoundUpToNice(double value)
    {
        var powerOfTen = Math.Pow(10, Math.Floor(Math.Log10(value)));
        int[] multiples = [1, 2, 5];
        return powerOfTen * multiples.FirstOrDefault(multiple => value <= multiple * powerOfTen, defaultValue: 10);
    }
}
