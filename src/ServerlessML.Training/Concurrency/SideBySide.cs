namespace ServerlessML.Training.Concurrency;

/// <summary>Spreads work over the cores. The parts share nothing, so the result is the same on any machine.</summary>
internal static class SideBySide
{
    // Few enough to stay in a core's cache, and enough to be worth a task.
    private const int RowsPerRange = 1 << 16;

    /// <summary>
    /// Neither part outlives the call. A failure is thrown as itself, not in an aggregate, and of two the first part's.
    /// </summary>
    public static (TFirst, TSecond) Run<TFirst, TSecond>(Func<TFirst> first, Func<TSecond> second)
    {
        var inBackground = Task.Run(second);
        try
        {
            return (first(), inBackground.GetAwaiter().GetResult());
        }
        finally
        {
            // Otherwise a step that ran out of memory would be tried again while its other half still held some.
            ((Task)inBackground).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }

    /// <summary>Divides the rows into ranges, and visits each once.</summary>
    public static void ForEachRange(int rows, Action<Range> visit)
    {
        var ranges = (rows + RowsPerRange - 1) / RowsPerRange;
        Parallel.For(0, ranges, index =>
        {
            var start = index * RowsPerRange;
            visit(start..Math.Min(rows, start + RowsPerRange));
        });
    }
}
