namespace ServerlessML.Cli.Hosting;

/// <summary>What became of the messages of a file.</summary>
/// <param name="MalformedLines">These were sent all the same, so that they reach a person.</param>
/// <param name="OversizedLines">These were not sent.</param>
internal sealed record SendReport(int Sent, IReadOnlyList<long> MalformedLines, IReadOnlyList<long> OversizedLines);
