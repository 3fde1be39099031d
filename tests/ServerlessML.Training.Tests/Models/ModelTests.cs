using System.Text;
using ServerlessML.Scoring.Models;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Scoring.Values;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Tests.Learners;
using static ServerlessML.Training.Tests.Generated;

namespace ServerlessML.Training.Tests.Models;

public class ModelTests
{
    private static readonly Dataset Data = Mixed(TaskKind.Binary);

    private static readonly Model WithRule = Train(
        Data,
        """
        "learners": ["logistic"],
        "escalate": { "always": [{ "column": "Subject", "contains": ["self harm", "can't go on"] }] }
        """).Model;

    [Theory]
    [MemberData(nameof(LearnerContractTests.Classifiers), MemberType = typeof(LearnerContractTests))]
    [InlineData(null)]
    public void Taking_a_reason_away_lowers_the_score_by_its_effect(string? learner)
    {
        var model = Train(Data, learner is null ? """ "folds": 2 """ : $""" "learners": [{learner}] """).Model;

        var explained = RowsOf(Data).Take(150)
            .Select(row => (Row: row, Verdict: model.Score(row, explain: true)))
            .Where(scored => scored.Verdict.Escalate)
            .ToList();

        Assert.Contains(explained, scored => scored.Verdict.Reasons[0] is { Feature: "note", Value: "Outage" });
        Assert.Contains(
            explained, scored => scored.Verdict.Reasons.Any(reason => reason is { Feature: "colour", Value: "red" }));
        Assert.All(explained, scored =>
        {
            Assert.NotEmpty(scored.Verdict.Reasons);
            Assert.Equal(scored.Verdict.Reasons.OrderByDescending(reason => reason.Effect), scored.Verdict.Reasons);
            foreach (var reason in scored.Verdict.Reasons.Where(reason => reason.Rule is null))
            {
                var fall = scored.Verdict.Value - model.Score(Without(scored.Row, reason), explain: false).Value;
                Assert.True(fall > 0);
                Assert.Equal(reason.Effect, fall, 9);
            }
        });
    }

    [Theory]
    [InlineData("thoughts of SELF-HARM", "self harm")]
    [InlineData("I can’t  go\non", "can't go on")]
    [InlineData("i cant go on", "can't go on")]
    [InlineData("I can go on", null)]
    public void A_rule_fires_however_its_phrase_is_typed(string subject, string? phrase)
    {
        var verdict =
            WithRule.Score([Cell.Of(4000), .. Enumerable.Repeat(Cell.Missing, 4), Cell.Of(subject)], explain: true);

        Assert.Equal(("no", phrase is not null), (verdict.Class, verdict.Escalate));
        Assert.Equal(phrase is null ? [] : [new Reason("Subject", phrase, 1, "always")], verdict.Reasons);
    }

    [Fact]
    public void An_escalation_that_no_value_explains_says_so()
    {
        var model = Train(Simple(300, seed: 1), Logistic + """, "escalate": { "threshold": 0.001 }""").Model;

        Assert.Equal("threshold", Assert.Single(model.Score([Cell.Of(-1)], explain: true).Reasons).Rule);
    }

    [Fact]
    public void Only_a_category_that_training_never_met_is_unseen() => Assert.Equal(
        [false, true, false],
        new[] { Cell.Of("RED"), Cell.Of("mauve"), Cell.Missing }.Select(cell => WithRule.IsUnseen(1, cell)));

    [Fact]
    public void Threads_that_share_a_model_get_the_answers_that_one_would()
    {
        var model = Model.FromBytes(WithRule.ToBytes());
        var rows = RowsOf(Data).Select(row => (Cell[])[.. row, Cell.Missing]).ToList();
        static string Spell(RowScore verdict) => $"{verdict.Value:R} {string.Join(' ', verdict.Reasons)}";

        var together = rows
            .AsParallel()
            .AsOrdered()
            .WithDegreeOfParallelism(8)
            .Select(row => Spell(model.Score(row, true)))
            .ToList();

        Assert.Equal(rows.Select(row => Spell(WithRule.Score(row, true))), together);
    }

    [Fact]
    public void Only_a_model_with_rules_has_a_format_that_the_first_release_refuses()
    {
        var withoutRules = Train(Simple(300, seed: 1), Logistic).Model;

        Assert.Equal((1, 2), (withoutRules.FormatVersion, WithRule.FormatVersion));
    }

    [Fact]
    public void A_stored_rule_keeps_the_matching_that_it_was_trained_with()
    {
        var current = Encoding.UTF8.GetString(WithRule.ToBytes());
        var earlier = current.Replace(",\"matching\":\"Words\"", "");
        static bool Fires(string model, string subject) => Model.FromBytes(Encoding.UTF8.GetBytes(model))
            .Score([Cell.Of(4000), .. Enumerable.Repeat(Cell.Missing, 4), Cell.Of(subject)], explain: false)
            .Escalate;

        Assert.Equal((true, false), (Fires(current, "selfharm"), Fires(current, "the song itself harmonises")));
        Assert.Equal((false, true), (Fires(earlier, "selfharm"), Fires(earlier, "the song itself harmonises")));
    }

    [Fact]
    public void A_model_from_a_newer_release_is_refused()
    {
        var newer = Encoding.UTF8.GetString(WithRule.ToBytes())
            .Replace("{\"formatVersion\":2,", "{\"formatVersion\":3,");

        Assert.Contains(
            "newer release",
            Assert.Throws<InputException>(() => Model.FromBytes(Encoding.UTF8.GetBytes(newer))).Message);
    }

    private static Cell[] Without(Cell[] row, Reason reason) =>
    [
        .. row.Zip(Data.Features, (cell, column) => column.Spec switch
        {
            { Name: var name } when name != reason.Feature => cell,
            { Kind: ColumnKind.Text } =>
                Cell.Of(string.Join(' ', cell.Text!.Split(' ', '!').Where(word => word != reason.Value))),
            _ => Cell.Missing,
        }),
    ];
}
