using System.IO.Compression;
using System.IO.Hashing;
using ServerlessML.Scoring.Notices;

namespace ServerlessML.Training.Reading;

/// <summary>
/// Gets at the text of a plain, gzip, zip or Excel file. Its first bytes decide which, and never its name.
/// </summary>
internal sealed class Container : IDisposable
{
    private static readonly string[] TableEndings = [".csv", ".tsv", ".tab", ".psv"];

    private readonly Stack<IDisposable> _opened = new();
    private readonly string _name;

    /// <param name="observe">Is shown each byte of the source once, in order.</param>
    public Container(Stream source, string name, Action<ReadOnlySpan<byte>> observe)
    {
        _name = name;
        Span<byte> signature = stackalloc byte[4];
        source.Position = 0;
        source.ReadAtLeast(signature, signature.Length, throwOnEndOfStream: false);
        source.Position = 0;
        var observed = new ObservedStream(source, observe);
        if (signature is [(byte)'P', (byte)'K', 3 or 5, 4 or 6] or [0xD0, 0xCF, 0x11, 0xE0])
        {
            // These are read from the end, so they need a pass of their own.
            observed.CopyTo(Stream.Null);
            source.Position = 0;
            Content = signature[0] == 'P' ? OpenZip(source) : OpenSheet(source);
        }
        else
        {
            Content = signature is [0x1F, 0x8B, ..]
                ? Bounded(Own(new GZipStream(observed, CompressionMode.Decompress)), source.Length)
                : observed;
        }
    }

    public Stream Content { get; }

    /// <summary>Set when the content comes from a workbook.</summary>
    public SheetStream? Sheet { get; private set; }

    public static InputException Damaged(string name, InvalidDataException cause) => new(
        $"{name} cannot be unpacked: it is damaged, cut short or has a password. Copy or download it again.", cause);

    public void Dispose()
    {
        while (_opened.TryPop(out var opened))
        {
            opened.Dispose();
        }
    }

    private ObservedStream OpenZip(Stream source)
    {
        var archive = Own(new ZipArchive(source, ZipArchiveMode.Read, leaveOpen: true));
        if (archive.Entries.Any(entry => entry.FullName.StartsWith("xl/workbook.", StringComparison.OrdinalIgnoreCase)))
        {
            var limit = Math.Min(ReadingLimits.WorkbookBytes, ReadingLimits.UnpackedBytes(source.Length));
            source.Position = 0;
            return archive.Entries.Sum(entry => (double)entry.Length) <= limit
                ? OpenSheet(source)
                : throw TooLarge(limit);
        }

        var table = FindTable(archive);
        var checksum = new Crc32();
        return new ObservedStream(Bounded(Own(table.Open()), source.Length), bytes =>
        {
            checksum.Append(bytes);
            if (bytes.IsEmpty && checksum.GetCurrentHashAsUInt32() != table.Crc32)
            {
                throw new InvalidDataException("The entry's checksum does not match.");
            }
        });
    }

    private ObservedStream OpenSheet(Stream source)
    {
        Sheet = Own(new SheetStream(source, _name));
        return Bounded(Sheet, source.Length);
    }

    private ZipArchiveEntry FindTable(ZipArchive archive)
    {
        // macOS adds a hidden twin of each file.
        var files = archive.Entries.Where(entry => entry.Name is [not '.', ..]).ToList();
        var tables = files.FindAll(file => TableEndings.Contains(Path.GetExtension(file.Name).ToLowerInvariant()));
        return (tables.Count > 0 ? tables : files) switch
        {
            [var only] => only,
            [] => throw new InputException($"{_name} is an empty archive."),
            var several => throw new InputException(
                $"{_name} holds several files ({Wording.Quote(several.Select(file => file.FullName))}). "
                + "Unpack it and give the tables themselves, as CSV or .xlsx."),
        };
    }

    private ObservedStream Bounded(Stream unpacked, long packedBytes)
    {
        var (limit, total) = (ReadingLimits.UnpackedBytes(packedBytes), 0L);
        return new ObservedStream(unpacked, bytes =>
        {
            total += bytes.Length;
            if (total > limit)
            {
                throw TooLarge(limit);
            }
        });
    }

    private InputException TooLarge(long limit) => new(
        $"{_name} unpacks to more than {Wording.Megabytes(limit)}, the limit for a file of its size and kind. "
        + "If it is a real table, give it as plain CSV.");

    private T Own<T>(T opened)
        where T : IDisposable
    {
        _opened.Push(opened);
        return opened;
    }
}
