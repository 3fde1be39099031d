using System.Text;
using ServerlessML.Pipeline.Backtesting;
using ServerlessML.Training.Reading;

namespace ServerlessML.Pipeline.Tests.Backtesting;

public class TableCopyTests
{
    [Theory]
    [InlineData("weight;note\n1,250;a, b\n", true)]
    [InlineData("weight,note\n\"1,250\",\"a, b\"\n", false)]
    public void A_copy_keeps_the_sign_of_a_decimal_comma(string csv, bool usesSemicolons)
    {
        using var folder = new TemporaryFolder();
        var path = folder.PathOf("copy.csv");
        using var original = TableReader.Open(new MemoryStream(Encoding.UTF8.GetBytes(csv)), "parcels.csv", []);
        using (var copy = new TableCopy(path, original))
        {
            copy.Write(["1,250", "a, b"]);
        }

        using var file = File.OpenRead(path);
        using var copied = TableReader.Open(file, "copy.csv", []);

        Assert.True(copied.Read());
        Assert.Equal(("1,250", "a, b"), (copied.GetString(0), copied.GetString(1)));
        Assert.Equal(usesSemicolons, copied.UsesSemicolons);
    }
}
