using Azure.Data.Tables;

namespace ServerlessML.Azure.Cases;

/// <summary>Bytes in an entity, spread over properties because each holds only 64 KB.</summary>
internal static class EntityContent
{
    /// <summary>An entity holds 1 MB, which Azurite counts in base64. This leaves room for other properties.</summary>
    public const int MaxBytes = 10 * PropertyBytes;

    private const int PropertyBytes = 64 * 1024;

    public static TableEntity WithContent(this TableEntity entity, byte[] content)
    {
        foreach (var (index, chunk) in content.Chunk(PropertyBytes).Index())
        {
            entity[NameOf(index)] = chunk;
        }

        return entity;
    }

    public static byte[] ReadContent(params IEnumerable<TableEntity> entities)
    {
        using var content = new MemoryStream();
        foreach (var chunk in entities.SelectMany(ChunksOf))
        {
            content.Write(chunk);
        }

        return content.ToArray();
    }

    public static int LengthOf(TableEntity entity) => ChunksOf(entity).Sum(chunk => chunk.Length);

    private static IEnumerable<byte[]> ChunksOf(TableEntity entity)
    {
        for (var index = 0; entity.GetBinary(NameOf(index)) is { } chunk; index++)
        {
            yield return chunk;
        }
    }

    private static string NameOf(int index) => $"Content{index}";
}
