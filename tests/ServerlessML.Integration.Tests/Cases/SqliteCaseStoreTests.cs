using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Data.Sqlite;
using ServerlessML.Pipeline.Cases;
using ServerlessML.Pipeline.Cases.Sqlite;
using ServerlessML.Pipeline.Storage;

namespace ServerlessML.Integration.Tests.Cases;

public sealed class SqliteCaseStoreTests : CaseStoreContract, IDisposable
{
    private readonly TemporaryFolder _folder = new();

    private string Database => Path.Combine(_folder.Path, "cases", "tickets.db");

    [Fact]
    public async Task Reading_makes_no_file()
    {
        await A_model_without_cases_has_nothing_to_read_or_change();

        Assert.Empty(Directory.EnumerateFileSystemEntries(_folder.Path));
    }

    [Fact]
    public async Task Forgetting_leaves_no_erased_text_anywhere_in_the_files()
    {
        // Rows that grow and shrink make SQLite move their neighbours between pages.
        var random = new Random(1);
        var ids = Ids(3000).Select(id => $"<{id}>").ToArray();
        random.Shuffle(ids);
        await RecordAsync(ids.Select(id => Scored(id, text: id.Trim('<', '>') + new string('!', random.Next(1, 400)))));
        var kept = ids.Where(_ => random.Next(2) > 0).ToList();
        await ApplyAsync(kept.Select(id => new CaseOutcome(id, new("yes", Now, Note: new('.', random.Next(300))))));

        Time.Advance(Lifetime);
        await Store.ExpireAsync(Model, Cancellation);

        await Store.ForgetAsync(Model, kept[0], Cancellation);

        kept.RemoveAt(0);
        var content = string.Concat(Directory.GetFiles(Path.GetDirectoryName(Database)!).Select(ReadShared));
        var left = Regex.Matches(content, @"c\d+(?=[>!])").Select(match => $"<{match.Value}>").ToHashSet();
        Assert.Empty(left.Intersect(ids.Except(kept)));
        Assert.Empty(kept.Except(left));
    }

    [Fact]
    public async Task A_later_format_is_refused_with_advice()
    {
        await RecordAsync(Scored("a"));
        using (var connection = new SqliteConnection($"Data Source={Database};Pooling=false"))
        {
            connection.Open();
            connection.Execute("PRAGMA user_version = 2");
        }

        var refusal = await Assert.ThrowsAsync<UnreadableException>(() => RecordAsync(Scored("b")));

        Assert.Equal("newerDocument", refusal.Notice.Code);
    }

    [Fact]
    public async Task A_file_that_is_no_database_is_named()
    {
        Directory.CreateDirectory(Path.GetDirectoryName(Database)!);
        File.WriteAllText(Database, new string('x', 5000));

        var refusal = await Assert.ThrowsAsync<UnreadableException>(() => GetAsync("a"));

        Assert.Contains("tickets.db is damaged", refusal.Message);
    }

    public void Dispose()
    {
        Store.Dispose();
        _folder.Dispose();
    }

    private protected override ICaseStore Open() => new SqliteCaseStore(_folder.Path, Time, SummariesKept);

    private static string ReadShared(string path)
    {
        using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        using var reader = new StreamReader(file, Encoding.Latin1);
        return reader.ReadToEnd();
    }
}
