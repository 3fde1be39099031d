using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;

namespace ServerlessML.Training.Tests.Datasets;

public class KeyLoaderTests
{
    private static readonly ColumnSpec Id = new("id", ColumnKind.Category) { Rules = new ValueRules() };

    [Theory]
    [InlineData(" 945")]
    [InlineData("0945")]
    [InlineData("945.0")]
    [InlineData("=\"945\"")]
    public void A_plain_integer_has_the_key_of_its_other_spellings(string spelling) =>
        Assert.Equal(KeyLoader.KeyOf("945", Id, separator: null), KeyLoader.KeyOf(spelling, Id, separator: null));

    [Fact]
    public void An_integer_that_the_recipe_calls_missing_is_no_key()
    {
        var spec = Id with { Rules = new ValueRules { Missing = ["999"] } };

        Assert.Equal(KeyLoader.NoKey, KeyLoader.KeyOf("999", spec, separator: null));
        Assert.NotEqual(KeyLoader.NoKey, KeyLoader.KeyOf("998", spec, separator: null));
    }
}
