using System.Text;
using ServerlessML.Azure.Storage;
using ServerlessML.Pipeline.Storage;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Integration.Tests.Storage;

/// <summary>What every store must do.</summary>
public abstract class StoreContract
{
    private const string File = "work/m/file.bin";

    // Several blocks, and a part of one.
    private const int Large = (3 * BlobWriteStream.BlockSize) + 12_345;

    private protected static CancellationToken Token => TestContext.Current.CancellationToken;

    private protected abstract IStore Store { get; }

    [Fact]
    public async Task A_new_store_is_empty()
    {
        Assert.Empty(await Store.ListAsync("drops", Token));
        Assert.Empty(await Store.ListAsync("drops/m", Token));
        Assert.Null(await Store.FindAsync(File, Token));
        Assert.Null(await Store.ReadAsync(File, Token));
        await Store.DeleteAsync(File, Token);
    }

    [Fact]
    public async Task Preparing_a_folder_adds_no_file_and_removes_none()
    {
        await Store.PrepareFolderAsync("drops", Token);
        Assert.Empty(await Store.ListAsync("drops", Token));

        var file = await PutAsync("drops/m/day.csv", [1]);
        await Store.PrepareFolderAsync("drops", Token);
        Assert.Equal([file], await Store.ListAsync("drops", Token));
    }

    [Fact]
    public async Task Half_of_another_programs_file_is_seen_only_in_a_store_that_says_so()
    {
        await PutAsync("drops/m/whole.csv", [1]);

        await BeginUploadAsync("drops/m/half.csv", [1, 2]);

        var listed = await Store.ListAsync("drops", Token);
        Assert.Equal(Store.ShowsPartialFiles, listed.Any(file => file.Path == "drops/m/half.csv"));
    }

    [Fact]
    public async Task Writes_that_are_one_time_resolution_apart_are_ordered_by_their_times()
    {
        var first = await PutAsync("drops/m/b.csv", [1]);
        await Task.Delay(Store.TimeResolution, Token);
        var second = await PutAsync("drops/m/a.csv", [2]);

        Assert.True(first.Modified < second.Modified);
    }

    [Fact]
    public void Listing_is_free_only_on_this_machine() =>
        Assert.Equal(new Uri(Store.Locate("drops")).IsFile, !Store.ListingIsBilled);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(BlobWriteStream.BlockSize)]
    [InlineData(2 * BlobWriteStream.BlockSize)]
    [InlineData(Large)]
    public async Task What_is_written_in_any_pieces_is_read_back(int length)
    {
        var bytes = Noise(length, seed: length);
        await Store.WriteAsync(
            File,
            async stream =>
            {
                stream.Write(bytes.AsSpan(0, length / 2));
                await stream.FlushAsync(Token);
                await stream.WriteAsync(bytes.AsMemory(length / 2), Token);
                Assert.Equal(length, stream.Position);
            },
            Token);

        var file = (await Store.FindAsync(File, Token))!;
        await using var stream = await Store.OpenAsync(file, Token);
        using var copy = new MemoryStream();
        await stream.CopyToAsync(copy, Token);

        Assert.Equal(length, file.Length);
        Assert.True(bytes.AsSpan().SequenceEqual(copy.ToArray()));
    }

    [Fact]
    public async Task Seeking_anywhere_reads_what_the_same_seeks_read_from_memory()
    {
        var bytes = Noise(Large, seed: 1);
        await using var stream = await Store.OpenAsync(await PutAsync(File, bytes), Token);
        var random = new Random(2);

        for (var step = 0; step < 24; step++)
        {
            var start = random.Next(Large + 100);
            var buffer = new byte[random.Next(1, BlobReadStream.BlockSize * 3 / 2)];
            var origin = (SeekOrigin)(step % 3);
            stream.Seek(start - new[] { 0, stream.Position, stream.Length }[(int)origin], origin);

            var count = step % 2 == 0
                ? stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)
                : await stream.ReadAtLeastAsync(buffer, buffer.Length, throwOnEndOfStream: false, Token);

            var rest = bytes.AsSpan(Math.Min(start, Large));
            Assert.True(rest[..Math.Min(buffer.Length, rest.Length)].SequenceEqual(buffer.AsSpan(0, count)));
        }
    }

    [Fact]
    public async Task A_listing_holds_one_folder_at_any_depth_in_ordinal_order()
    {
        string[] inside = ["drops/m/B.csv", "drops/m/a b+c%20#d.csv", "drops/m/a/deep.csv", "drops/m/é.csv"];
        foreach (var path in inside.Reverse().Append("drops/m2/other.csv").Append("work/m/other.csv"))
        {
            await PutAsync(path, Encoding.UTF8.GetBytes(path));
        }

        var listed = await Store.ListAsync("drops/m", Token);

        Assert.Equal(inside, listed.Select(file => file.Path));
        Assert.Equal(inside.Length + 1, (await Store.ListAsync("drops", Token)).Count);
        foreach (var file in listed)
        {
            var read = (await Store.ReadAsync(file.Path, Token))!;
            Assert.Equal(file, await Store.FindAsync(file.Path, Token));
            Assert.Equal((file.Path, file.Version), (Encoding.UTF8.GetString(read.Content), read.Version));
        }
    }

    [Fact]
    public async Task A_write_shows_nothing_before_it_ends_and_nothing_when_it_fails()
    {
        var before = await PutAsync(File, [1, 2, 3]);

        await Assert.ThrowsAsync<DivideByZeroException>(() => Store.WriteAsync(
            File,
            async stream =>
            {
                await stream.WriteAsync(Noise(2 * Large, seed: 3), Token);
                await stream.FlushAsync(Token);
                Assert.Equal([before], await Store.ListAsync("work", Token));
                throw new DivideByZeroException();
            },
            Token));

        Assert.Equal([before], await Store.ListAsync("work", Token));
        Assert.Equal([1, 2, 3], (await Store.ReadAsync(File, Token))!.Content);
    }

    [Fact]
    public async Task A_replaced_or_deleted_version_cannot_be_opened()
    {
        var first = await PutAsync(File, [1]);
        var second = await PutAsync(File, [2]);
        await Assert.ThrowsAsync<FileChangedException>(() => Store.OpenAsync(first, Token));

        await Store.DeleteAsync(File, Token);
        await Assert.ThrowsAsync<FileChangedException>(() => Store.OpenAsync(second, Token));
    }

    [Fact]
    public async Task A_reader_never_gets_a_mixture_of_two_versions()
    {
        var bytes = Noise(Large, seed: 4);
        await using var stream = await Store.OpenAsync(await PutAsync(File, bytes), Token);
        var read = new byte[Large];
        await stream.ReadExactlyAsync(read.AsMemory(0, 10), Token);

        await PutAsync(File, Noise(Large, seed: 5));
        var fault = await Record.ExceptionAsync(async () => await stream.ReadExactlyAsync(read.AsMemory(10), Token));

        Assert.True(fault is FileChangedException || (fault is null && read.AsSpan().SequenceEqual(bytes)));
    }

    [Fact]
    public async Task A_conditional_write_needs_the_version_that_is_there()
    {
        var gone = await PutAsync(File, [0]);
        await Store.DeleteAsync(File, Token);
        Assert.False(await TryPutAsync(1, gone.Version));
        Assert.True(await TryPutAsync(2, null));
        Assert.False(await TryPutAsync(3, null));

        var version = (await Store.ReadAsync(File, Token))!.Version;
        Assert.True(await TryPutAsync(4, version));
        Assert.False(await TryPutAsync(5, version));
        Assert.Equal([4], (await Store.ReadAsync(File, Token))!.Content);
    }

    [Fact]
    public async Task Of_writers_that_race_to_create_a_file_exactly_one_wins()
    {
        var won = await Task.WhenAll(Enumerable.Range(0, 12).Select(id => Task.Run(() => TryPutAsync(id, null))));

        Assert.Single(won, true);
        Assert.Equal([(byte)Array.IndexOf(won, true)], (await Store.ReadAsync(File, Token))!.Content);
    }

    [Fact]
    public async Task Racing_increments_lose_no_update()
    {
        await PutAsync(File, [0]);

        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Task.Run(async () =>
        {
            for (var done = 0; done < 5;)
            {
                var counter = (await Store.ReadAsync(File, Token))!;
                done += await TryPutAsync(counter.Content[0] + 1, counter.Version) ? 1 : 0;
            }
        })));

        Assert.Equal([30], (await Store.ReadAsync(File, Token))!.Content);
    }

    [Fact]
    public async Task An_imported_file_can_be_moved_over_another()
    {
        using var folder = new TemporaryFolder();
        await Store.ImportAsync(File, folder.Write("new.csv", "new"), Token);
        await Store.MoveAsync(File, "drops/m/day.csv", Token);
        await Store.ImportAsync(File, folder.Write("newer.csv", "newer"), Token);
        await Store.MoveAsync(File, "drops/m/day.csv", Token);

        await Assert.ThrowsAsync<FileChangedException>(() => Store.MoveAsync(File, "drops/m/day.csv", Token));
        Assert.Equal("newer"u8.ToArray(), (await Store.ReadAsync("drops/m/day.csv", Token))!.Content);
        Assert.Empty(await Store.ListAsync("work", Token));
    }

    [Theory]
    [InlineData("drops/../models/m/catalog.json")]
    [InlineData("drops/m/..\\..\\x")]
    [InlineData("/drops/m/x")]
    [InlineData("azure-webjobs-secrets/host.json")]
    public async Task A_path_cannot_leave_its_place(string path)
    {
        await Assert.ThrowsAsync<InputException>(() => Store.ReadAsync(path, Token));
        await Assert.ThrowsAsync<InputException>(() => Store.ListAsync(path, Token));
        await Assert.ThrowsAsync<InputException>(() => Store.DeleteAsync(path, Token));
        await Assert.ThrowsAsync<InputException>(() => Store.PrepareFolderAsync(path, Token));
        await Assert.ThrowsAsync<InputException>(() => PutAsync(path, [1]));
    }

    [Fact]
    public async Task An_escaped_step_upwards_is_only_a_name()
    {
        const string Path = "drops/m/%2E%2E/%2E%2E%2Fmodels/x";
        await PutAsync(Path, [1]);

        Assert.Equal(Path, Assert.Single(await Store.ListAsync("drops/m", Token)).Path);
    }

    /// <summary>Writes the start of a file as a user's copying tool does, and never finishes it.</summary>
    private protected abstract Task BeginUploadAsync(string path, byte[] start);

    private static byte[] Noise(int length, int seed)
    {
        var bytes = new byte[length];
        new Random(seed).NextBytes(bytes);
        return bytes;
    }

    private Task<bool> TryPutAsync(int value, string? version) =>
        Store.TryWriteAsync(File, new[] { (byte)value }, version, Token);

    private async Task<StoredFile> PutAsync(string path, byte[] bytes)
    {
        await Store.WriteAsync(path, bytes, Token);
        return (await Store.FindAsync(path, Token))!;
    }
}
