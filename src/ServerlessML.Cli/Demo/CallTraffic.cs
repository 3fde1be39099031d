namespace ServerlessML.Cli.Demo;

/// <summary>Emergency calls. In time, a dry season brings fires to a neighbourhood that had few.</summary>
internal sealed class CallTraffic(string samplePath) : GeneratedTraffic(samplePath)
{
    private const string Neighborhood = "Neighborhooods - Analysis Boundaries";
    private const string DryNeighborhood = "Orchard Park";

    private static readonly string[] KnownOnArrival =
    [
        "Address", "Received DtTm", "Zipcode of Incident", "Battalion", "Station Area", "Box",
        "Fire Prevention District", "Supervisor District",
    ];

    protected override double NewShare => 0.3;

    private List<Dictionary<string, string>> DryRows =>
        field ??= SampleRows.FindAll(row => row[Neighborhood] == DryNeighborhood);

    protected override GeneratedMessage NextAsInSample()
    {
        var row = NextSampleRow();
        return Call(row, isFire: row["Call Type"].Contains("Fire", StringComparison.Ordinal));
    }

    protected override GeneratedMessage NextOfNewKind() => Call(Pick(DryRows), isFire: Random.Next(3) == 0);

    private static GeneratedMessage Call(Dictionary<string, string> row, bool isFire)
    {
        var data = KnownOnArrival.Select(column => (column, row[column])).Prepend(("Neighborhood", row[Neighborhood]));
        return new GeneratedMessage(data.ToDictionary(), isFire);
    }
}
