using System.Diagnostics;
using System.Runtime.CompilerServices;

namespace ServerlessML.Testing;

/// <summary>Waits on a condition, never for a time: the deadline only keeps a broken test from hanging.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(4);

    public static Task TrueAsync(
        Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what);

    public static async Task TrueAsync(
        Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "")
    {
        var clock = Stopwatch.StartNew();
        while (!await condition())
        {
            if (clock.Elapsed > Deadline)
            {
                throw new TimeoutException($"This never became true: {what}");
            }

            // Quick conditions are seen at once, and slow ones leave the processor to what they wait for.
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Clamp(clock.ElapsedMilliseconds / 10, 10, 250)));
        }
    }
}
