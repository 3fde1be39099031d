using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Ingestion;

/// <param name="OpenParquet">Is called once for each load. The stream is read forwards, and then closed.</param>
internal sealed record IngestedSource(IngestedFile File, Func<CancellationToken, Task<Stream>> OpenParquet)
{
    /// <summary>Passes on what was odd about each file, and returns those that have rows.</summary>
    /// <exception cref="InputException">None has.</exception>
    public static List<IngestedSource> WithRows(IReadOnlyList<IngestedSource> sources, List<Notice> warnings)
    {
        foreach (var file in sources.Select(source => source.File))
        {
            if (file.FormatVersion > IngestedFile.CurrentFormat)
            {
                throw new InputException(
                    $"{file.Name} was ingested by a newer version of ServerlessML. Upgrade this one.");
            }

            var clauses = file.Rows > 0 ? file.Warnings : ["it has a header and no rows."];
            warnings.AddRange(clauses.Select(clause => $"{file.Name}: {clause}"));
        }

        List<IngestedSource> filled = [.. sources.Where(source => source.File.Rows > 0)];
        return filled.Count > 0 ? filled : throw new InputException(sources is [{ File: var only }]
            ? $"{only.Name} has no rows of data, only the line {Wording.Quote(string.Join(',', only.Header))}."
            : "None of the files has any rows of data.");
    }
}
