using System.Text;
using System.Text.Json;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Reading;

namespace ServerlessML.Cli.Fetching;

/// <summary>
/// Joins the pages of a Socrata query into one CSV file. The file gets its name only when it is whole; until then a
/// checkpoint beside it lets a later call go on from the last full page.
/// </summary>
internal sealed class PagedDownload(PageClient client, string query, string path, Action<string> report)
{
    /// <summary>The most that every version of the API allows.</summary>
    private const int PageRows = 50_000;

    private const int CheckpointFormat = 1;

    private readonly string _partPath = path + ".part";
    private readonly string _checkpointPath = path + ".part.json";

    /// <returns>The number of rows in the file.</returns>
    public async Task<long> RunAsync(CancellationToken cancellation)
    {
        Checkpoint done;
        await using (var part = new FileStream(_partPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None))
        {
            done = Resume(part);

            // A server may send fewer rows than were asked for, so only an empty page is the end.
            for (byte[] previous = []; ;)
            {
                var page =
                    await client.GetAsync(new Uri($"{query}&$limit={PageRows}&$offset={done.Rows}"), cancellation);
                if (page.Length > 0 && page.AsSpan().SequenceEqual(previous))
                {
                    throw new IOException("The server sent the same page twice, so it is no Socrata endpoint.");
                }

                var rowsBefore = done.Rows;
                done = Append(part, page, done);
                previous = page;
                if (done.Rows == rowsBefore)
                {
                    break;
                }

                await File.WriteAllBytesAsync(
                    _checkpointPath + ".new", JsonSerializer.SerializeToUtf8Bytes(done), cancellation);
                File.Move(_checkpointPath + ".new", _checkpointPath, overwrite: true);
                report($"{Wording.Count(done.Rows, "row")}, {Wording.Megabytes(done.Bytes)}");
            }
        }

        File.Move(_partPath, path, overwrite: true);
        File.Delete(_checkpointPath);
        return done.Rows;
    }

    private static int CountRows(byte[] page)
    {
        var scanner = new CsvScanner(new MemoryStream(page), "The server's answer");
        var rows = 0;
        while (scanner.Read())
        {
            rows += scanner.FieldCount > 1 || !scanner[0].IsEmpty ? 1 : 0;
        }

        return Math.Max(0, rows - 1);
    }

    private Checkpoint Append(FileStream part, byte[] page, Checkpoint done)
    {
        try
        {
            NotATable.Refuse(page, "The server's answer");
        }
        catch (InputException error)
        {
            throw new IOException(error.Message, error);
        }

        var headerLength = page.AsSpan().IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : page.Length;
        var (header, rows) = (Encoding.UTF8.GetString(page, 0, headerLength), CountRows(page));
        if (rows > 0 && done.Rows > 0 && header != done.Header)
        {
            throw new IOException(
                $"The data set's columns changed during the download. Delete {_partPath} and start again.");
        }

        var fresh = page.AsSpan(done.Rows == 0 ? 0 : headerLength);
        part.Write(fresh);
        part.Write(fresh is [.., not (byte)'\n'] ? "\n"u8 : []);
        part.Flush(flushToDisk: true);
        return done with { Header = header, Rows = done.Rows + rows, Bytes = part.Length };
    }

    private Checkpoint Resume(FileStream part)
    {
        var done = new Checkpoint(CheckpointFormat, query, "", 0, 0);
        if (ReadCheckpoint() is { FormatVersion: CheckpointFormat } saved
            && saved.Query == query && saved.Bytes <= part.Length)
        {
            report($"Going on after the {Wording.Count(saved.Rows, "row")} in {_partPath}.");
            done = saved;
        }
        else
        {
            File.Delete(_checkpointPath);
        }

        part.SetLength(done.Bytes);
        part.Position = done.Bytes;
        return done;
    }

    private Checkpoint? ReadCheckpoint()
    {
        try
        {
            return JsonSerializer.Deserialize<Checkpoint>(File.ReadAllBytes(_checkpointPath));
        }
        catch (Exception error) when (error is FileNotFoundException or JsonException)
        {
            return null;
        }
    }

    private sealed record Checkpoint(int FormatVersion, string Query, string Header, long Rows, long Bytes);
}
