using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace ServerlessML.Training.Reading;

/// <summary>
/// Gives text in UTF-8, UTF-16, UTF-32 or Windows-1252 as valid UTF-8 with no byte-order mark. Each block is judged
/// by itself, so a first invalid byte deep in a large file needs no second pass.
/// </summary>
/// <param name="declared">
/// Takes the place of Windows-1252. A file with a mark or in UTF-8 is still read as such, as one model's files may
/// differ.
/// </param>
internal sealed class Utf8Stream(Stream source, Encoding? declared = null) : BlockStream
{
    private const int BlockBytes = 64 << 10;
    private const int MaxBytesPerCharacter = 4;

    /// <summary>With more invalid bytes than this for each valid UTF-8 sequence, a block is all Windows-1252.</summary>
    private const int MaxInvalidPerValid = 4;

    /// <summary>With fewer valid sequences than this for each invalid one, the declared encoding is used.</summary>
    private const int MinValidPerInvalid = 4;

    private static readonly Encoding[] EncodingsWithBom =
    [
        Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.UTF8,
        Encoding.Unicode, Encoding.BigEndianUnicode,
    ];

    private readonly byte[] _block = new byte[BlockBytes];
    private Decoder? _decoder;
    private bool _usesDeclared;
    private bool _started;
    private int _carried;

    public static Encoding Windows1252 { get; } = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Whether any bytes so far were not UTF-8, and had to be guessed at.</summary>
    public bool UsedWindows1252 { get; private set; }

    /// <summary>Has seen those bytes.</summary>
    public CodePageDetector CodePage => field ??= new CodePageDetector();

    /// <summary>Whether any bytes so far were not of the declared encoding either.</summary>
    public bool HadUndecodableBytes { get; private set; }

    protected override ReadOnlyMemory<byte> NextBlock()
    {
        _block.AsSpan(BlockBytes - _carried).CopyTo(_block);
        var free = _block.AsSpan(_carried);
        var length = _carried + source.ReadAtLeast(free, free.Length, throwOnEndOfStream: false);
        var isLast = length < BlockBytes;
        var block = _block.AsMemory(0, length);
        if (!_started)
        {
            _started = true;
            block = block[DetectEncoding(block.Span)..];
        }

        if (_decoder is null && declared is not null && !CouldBeUtf8(block.Span, isLast))
        {
            // By default a code page puts a likely character in place of bytes that it lacks.
            var marking = (Encoding)declared.Clone();
            marking.DecoderFallback = new DecoderReplacementFallback("\uFFFD");
            _decoder = marking.GetDecoder();
            _usesDeclared = true;
            _carried = 0;
        }

        if (_decoder is not null)
        {
            var characters = new char[block.Length + MaxBytesPerCharacter];
            var count = _decoder.GetChars(block.Span, characters, flush: isLast);
            HadUndecodableBytes |= _usesDeclared && characters.Contains('\uFFFD');
            return Encoding.UTF8.GetBytes(characters, 0, count);
        }

        // A character that the block's end cuts in two is left for the next block.
        var isCut = Rune.DecodeLastFromUtf8(block.Span, out _, out var tail) == OperationStatus.NeedMoreData;
        _carried = isCut && !isLast ? tail : 0;
        block = block[..^_carried];
        return Utf8.IsValid(block.Span) ? block : DecodeMixed(block.Span);
    }

    /// <summary>
    /// True in spite of a stray byte. Zeros and escapes are valid, but belong to UTF-16 and to ISO 2022.
    /// </summary>
    private static bool CouldBeUtf8(ReadOnlySpan<byte> block, bool isLast)
    {
        var valid = 0;
        var invalid = 0;
        for (var rest = block; rest.IndexOfAnyInRange((byte)0x80, byte.MaxValue) is >= 0 and var next;)
        {
            var status = Rune.DecodeFromUtf8(rest[next..], out _, out var length);
            var isCut = status == OperationStatus.NeedMoreData && !isLast;
            valid += status == OperationStatus.Done ? 1 : 0;
            invalid += status == OperationStatus.Done || isCut ? 0 : 1;
            rest = rest[(next + length)..];
        }

        var balance = valid - (MinValidPerInvalid * invalid);
        return balance > 0 || (balance == 0 && !block.ContainsAny((byte)'\0', (byte)'\e'));
    }

    /// <summary>Returns the length of the byte-order mark.</summary>
    private int DetectEncoding(ReadOnlySpan<byte> head)
    {
        foreach (var encoding in EncodingsWithBom)
        {
            if (head.StartsWith(encoding.Preamble))
            {
                _decoder = encoding is UTF8Encoding ? null : encoding.GetDecoder();
                return encoding.Preamble.Length;
            }
        }

        // Without a mark, UTF-16 shows itself by the zero byte beside each ASCII character.
        _decoder = head switch
        {
            [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetDecoder(),
            [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetDecoder(),
            _ => null,
        };
        return 0;
    }

    private byte[] DecodeMixed(ReadOnlySpan<byte> block)
    {
        UsedWindows1252 = true;
        CodePage.Observe(block);
        var text = new StringBuilder(block.Length);
        var invalid = 0;
        var validMultibyte = 0;
        Span<char> character = stackalloc char[MaxBytesPerCharacter];
        for (var rest = block; !rest.IsEmpty;)
        {
            var isUtf8 = Rune.DecodeFromUtf8(rest, out var rune, out var length) == OperationStatus.Done;
            var count = isUtf8 ? rune.EncodeToUtf16(character) : Windows1252.GetChars(rest[..length], character);
            text.Append(character[..count]);
            invalid += isUtf8 ? 0 : 1;
            validMultibyte += isUtf8 && length > 1 ? 1 : 0;
            rest = rest[length..];
        }

        // In Windows-1252 a pair such as É’ is valid UTF-8 by chance; in UTF-8 a pasted byte is the exception.
        var isAllWindows1252 = invalid > MaxInvalidPerValid * validMultibyte;
        return Encoding.UTF8.GetBytes(isAllWindows1252 ? Windows1252.GetString(block) : text.ToString());
    }
}
