using System.Runtime.ExceptionServices;

namespace ServerlessML.Training.Learners;

internal static class ParallelFits
{
    /// <summary>
    /// Runs fits two at a time, as an instance has cores and memory for. A failure is thrown as itself.
    /// </summary>
    public static T[] Run<T>(int count, Func<int, T> fit, CancellationToken cancellation = default)
    {
        var results = new T[count];
        try
        {
            var options = new ParallelOptions { MaxDegreeOfParallelism = 2, CancellationToken = cancellation };
            Parallel.For(0, count, options, place => results[place] = fit(place));
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
