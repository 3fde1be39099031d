using ServerlessML.Scoring.Schema;

namespace ServerlessML.Scoring.Tests.Schema;

public class ColumnMatcherTests
{
    [Theory]
    [InlineData("Call Type", "call_type")]
    [InlineData("Call Type", " CALL-TYPE. ")]
    [InlineData("Größe", "gro\u0308ße")]
    [InlineData("#", " # ")]
    public void Case_spacing_and_punctuation_do_not_matter(string name, string written) =>
        Assert.Equal([1], Matcher(name).Locate(["other", written]));

    [Fact]
    public void The_own_name_wins_and_then_the_aliases_in_order()
    {
        var matcher = new ColumnMatcher([new ColumnSpec("time", ColumnKind.Datetime) { Aliases = ["stamp", "day"] }]);

        Assert.Equal([2], matcher.Locate(["day", "stamp", "Time"]));
        Assert.Equal([1], matcher.Locate(["day", "Stamp"]));
        Assert.Equal([ColumnMatcher.Absent], matcher.Locate(["times"]));
    }

    [Fact]
    public void Names_that_differ_only_in_signs_stay_apart() =>
        Assert.Equal([1, 0], Matcher("Tax ($)", "Tax (%)").Locate(["Tax (%)", "Tax ($)"]));

    [Fact]
    public void The_exact_spelling_outranks_one_that_only_folds_to_it()
    {
        Assert.True(Matcher("Tax ($)").TryMatch("Tax ($)", out _, out var exact));
        Assert.True(Matcher("Tax ($)").TryMatch("Tax (%)", out _, out var folded));
        Assert.True(exact < folded);
    }

    private static ColumnMatcher Matcher(params string[] names) =>
        new([.. names.Select(name => new ColumnSpec(name, ColumnKind.Number))]);
}
