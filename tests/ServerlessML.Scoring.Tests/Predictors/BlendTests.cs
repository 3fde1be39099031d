using ServerlessML.Scoring.Encodings;
using ServerlessML.Scoring.Predictors;
using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Tests.Predictors;

public class BlendTests
{
    [Fact]
    public void A_column_has_its_categories_whichever_part_reads_it()
    {
        var towns = new OneHotEncoding(["Leeds", "York"], References: 0, FlagsMissing: false) { Column = 0 };
        var plans = new TargetEncoding(["free", "paid"], Rates: 1, Table: new float[6]) { Column = 1 };
        BlendPart[] parts = [new(new RowEncoder([towns]), []), new(new RowEncoder([towns, plans]), [])];

        var blend = new Blend(TaskKind.Binary, Outputs: 1, Offset: 0, parts);

        Assert.Equal(["Leeds", "York"], blend.CategoriesOf(0));
        Assert.Equal(["free", "paid"], blend.CategoriesOf(1));
    }
}
