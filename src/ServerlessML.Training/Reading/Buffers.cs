using System.Runtime.CompilerServices;

namespace ServerlessML.Training.Reading;

internal static class Buffers
{
    /// <summary>Makes the array at least this long. It grows by doubling, and keeps what it holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
        {
            Array.Resize(ref array, Math.Max(length, 2 * array.Length));
        }
    }
}
