namespace ServerlessML.Training.Ingestion;

internal static class IngestedFileExtensions
{
    public static List<string> Names(this IEnumerable<IngestedFile> files) => [.. files.Select(file => file.Name)];

    /// <summary>Of every column that any of the files has, kept or not.</summary>
    public static IEnumerable<string> ColumnNames(this IEnumerable<IngestedFile> files) =>
        files.SelectMany(file => file.Header).Distinct();
}
