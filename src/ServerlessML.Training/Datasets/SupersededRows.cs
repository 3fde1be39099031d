using System.Collections;

namespace ServerlessML.Training.Datasets;

/// <summary>Finds the rows that a newer file replaces.</summary>
internal static class SupersededRows
{
    /// <summary>
    /// A usable row gives way only to a usable one, or both would be lost. A rejected row gives way to any, so that a
    /// fault that every export repeats counts once. Rows of one file that share an id are all kept: nothing says which
    /// of them is the newer.
    /// </summary>
    /// <param name="files">The rows of each file, the oldest file first.</param>
    public static BitArray Find(ulong[] ids, IReadOnlyList<(int Start, int End)> files, Func<int, bool> isUsable)
    {
        var superseded = new BitArray(files[^1].End);
        var newerUsable = new HashSet<ulong>();
        var newerRejected = new HashSet<ulong>();
        for (var file = files.Count - 1; file > 0; file--)
        {
            for (var row = files[file].Start; row < files[file].End; row++)
            {
                if (ids[row] != KeyLoader.NoKey)
                {
                    (isUsable(row) ? newerUsable : newerRejected).Add(ids[row]);
                }
            }

            var older = files[file - 1];
            for (var row = older.Start; row < older.End; row++)
            {
                superseded[row] = newerUsable.Contains(ids[row])
                    || (!isUsable(row) && newerRejected.Contains(ids[row]));
            }
        }

        return superseded;
    }
}
