using System.Runtime.ExceptionServices;

namespace ServerlessML.Training.Learners;

internal static class ParallelFits
{
    // What a serverless instance has cores and memory for.
    private const int MaxFits = 2;

    /// <summary>Returns the results in order. A failure is thrown as itself, not in an aggregate.</summary>
    public static T[] Run<T>(int count, Func<int, T> fit, CancellationToken cancellation = default)
    {
        var results = new T[count];
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = MaxFits, CancellationToken = cancellation };
            Parallel.For(0, count, options, index => results[index] = fit(index));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
