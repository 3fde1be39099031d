using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Monitoring;

/// <summary>
/// Finds the categories that only one case has. A new case brings a new category about as often as a known case was
/// alone in its own (Good, 1953).
/// </summary>
internal static class LoneCategories
{
    /// <summary>
    /// For each level, whether its rows are one group, or one short run that may be an unnamed group.
    /// </summary>
    public static bool[] Find(CodedColumn column, ulong[] groups)
    {
        var isLone = new bool[column.Levels.Length];
        var firstRows = new int?[column.Levels.Length];
        var shared = 0;

        // A shared level stays so, and in most columns all of them soon are.
        for (var row = 0; row < column.Codes.Length && shared < isLone.Length; row++)
        {
            var code = column.Codes[row];
            if (code == CodedColumn.MissingCode)
            {
                continue;
            }

            var first = firstRows[code] ??= row;
            var continuesRun = row > first && row - first < SampleSize.MaxRun && column.Codes[row - 1] == code;
            if (row == first)
            {
                isLone[code] = true;
            }
            else if (isLone[code] && !continuesRun && groups[row] != groups[first])
            {
                isLone[code] = false;
                shared++;
            }
        }

        return isLone;
    }
}
