using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Notices;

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
                throw new InputException(FileErrors.IngestedByNewerVersion(file.Name));
            }

            warnings.AddRange(file.Rows > 0 ? file.GetWarnings() : [TableWarnings.HeaderOnly(file.Name)]);
        }

        var withRows = sources.Where(source => source.File.Rows > 0).ToList();
        if (withRows.Count == 0)
        {
            throw new InputException(sources is [var only]
                ? DatasetErrors.NoRows(only.File.Name, only.File.Header)
                : DatasetErrors.NoRowsInAnyFile);
        }

        return withRows;
    }
}
