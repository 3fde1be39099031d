namespace ServerlessML.Training.Datasets;

internal static class CategoryLevels
{
    /// <summary>
    /// Makes one level of the spellings that have the same key, under the commonest of them, and drops those that no
    /// row has. The codes are changed in place, and levels stand in the order in which rows first have them.
    /// </summary>
    /// <param name="keyOf">Null for a spelling that means missing.</param>
    public static string[] Merge(Span<int> codes, IReadOnlyList<string> spellings, Func<string, string?> keyOf)
    {
        var counts = new int[spellings.Count];
        var codesInOrder = new List<int>();
        foreach (var code in codes)
        {
            if (code != CodedColumn.MissingCode && counts[code]++ == 0)
            {
                codesInOrder.Add(code);
            }
        }

        // A key's index in this dictionary is its level.
        var commonest = new OrderedDictionary<string, int>(StringComparer.Ordinal);
        var levelOf = new int[spellings.Count];
        foreach (var code in codesInOrder)
        {
            if (keyOf(spellings[code]) is not { } key)
            {
                levelOf[code] = CodedColumn.MissingCode;
                continue;
            }

            var isNewLevel = commonest.TryAdd(key, code, out var level);
            levelOf[code] = level;
            if (!isNewLevel && counts[code] > counts[commonest[key]])
            {
                commonest[key] = code;
            }
        }

        foreach (ref var code in codes)
        {
            code = code == CodedColumn.MissingCode ? code : levelOf[code];
        }

        return [.. commonest.Values.Select(code => spellings[code])];
    }
}
