using System.Globalization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Scoring.Schema;
using ServerlessML.Training.Datasets;
using ServerlessML.Training.Recipes;

namespace ServerlessML.Training.Tests.Datasets;

public class DatasetLoaderTests
{
    private const string Listed = """
        {
          "target": "Is Late", "group": "Box",
          "features": { "Price": "number", "Seen": "datetime", "Box": "category" }
        }
        """;

    [Theory]
    [InlineData("")]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("ar-SA")]
    public async Task An_odd_file_gives_the_data_set_of_its_clean_twin_in_any_culture(string culture)
    {
        var clean = await Files.LoadAsync(
            "Price,Seen,Box,Is Late\n1234.5,2024-01-31,945,yes\n1234,2024-02-01,945,no\n"
            + ",2024-03-04,7,yes\n2,,,no\n3,,7,no\n",
            Listed);
        CultureInfo.CurrentCulture = CultureInfo.GetCultureInfo(culture);

        var odd = await Files.LoadAsync(
            "Report\n\nis_late;BOX;seen;price;\n yes ;0945;31/01/2024;1.234,5 €;\nno;945,0;01/02/2024;1.234;\n;;;;\n"
            + "TRUE;07;04/03/2024;n/a;\nNO;None;?;2;\nno;7;;3;\n",
            Listed);

        Assert.Equal(clean.Content(), odd.Content());
        Assert.Equal(new ValueFormat { DecimalComma = true }, odd.Feature("Price").Spec.Format);
        Assert.Equal(new ValueFormat { DayFirst = true }, odd.Feature("Seen").Spec.Format);
    }

    [Fact]
    public async Task Ids_that_come_again_in_a_later_export_stay_out_and_are_warned_of()
    {
        static string Export(int month) =>
            Files.Table(
                "customer_id,email,months,label",
                300,
                row => $"C{row},u{row}@example.com,{(row % 9) + month},{row % 2}");

        var dataset = await Files.LoadAsync([Export(0), Export(1)], "{}");

        Assert.Equal(["months"], dataset.Names());
        Assert.Contains(
            dataset.Warnings,
            warning => warning.Text.StartsWith("The same 'customer_id' is in several rows", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_long_counter_is_left_out_wherever_it_starts()
    {
        var table = Files.Table("Ticket,x,y,label", 300, row => $"{row + 1000},{row % 7},1,{row % 2}");

        Assert.Equal(["x"], (await Files.LoadAsync(table)).Names());
    }

    [Fact]
    public async Task A_key_is_the_same_in_every_process_and_falls_back_to_the_id()
    {
        var dataset = await Files.LoadAsync(
            "g,i,x,label\n0945,1,1,0\n,945,2,1\n,,3,1\nb,2,4,0\nB,3,5,0\n", """{ "group": "g", "id": "i" }""");

        Assert.Equal([210715547281487812UL, 210715547281487812UL, 0UL], dataset.Keys![..3]);
        Assert.Equal(dataset.Keys[3], dataset.Keys[4]);
        Assert.Equal("g", dataset.KeyColumn);
        Assert.Equal(["x"], dataset.Names());
    }

    [Fact]
    public async Task Each_file_is_read_in_its_own_format_and_the_newest_row_of_an_id_wins()
    {
        var dataset = await Files.LoadAsync(
            [
                "id,price,label\n1,\"1,234\",0\n2,2.5,1\n3,broken,1\n",
                "Label;Cost;ID;extra\n1;1,234;03;a\n0;0,5;4;b\n0;7;4;b\n",
            ],
            """{ "id": "id", "aliases": { "price": ["cost"] }, "features": { "price": "number" } }""");

        Assert.Equal([1234, 2.5, 1.234, 0.5, 7], dataset.Numbers("price"));
        Assert.Equal(new RowCounts { Read = 6, Superseded = 1 }, dataset.Rows);
    }

    [Fact]
    public async Task Inferred_features_are_those_of_all_the_files()
    {
        var dataset = await Files.LoadAsync(
            ["Old Age,zip,label\n1,a,0\n2,b,1\n", "size,label,old_age,postcode\n5,1,3,a\n6,0,4,c\n", "size,label\n"],
            """{ "aliases": { "zip": ["postcode"] } }""");

        Assert.Equal(["Old Age", "zip", "size"], dataset.Names());
        Assert.Equal([double.NaN, double.NaN, 5, 6], dataset.Numbers("size"));
        Assert.Equal(
            [
                "c.csv: it has a header and no rows.",
                "The feature 'size' is absent from a.csv, so it is missing in those rows.",
            ],
            dataset.WarningTexts());
    }

    [Theory]
    [InlineData("x,label\n01/02/2024,0\n03/04/2024,1\n", "nothing in the file settles whether the day", "month first")]
    [InlineData("x,label\n01.02.2024,0\n03.04.2024,1\n", "nothing in the file settles whether the day", "day first")]
    [InlineData("x,label\n13/02/2024,0\n03/14/2024,1\n01/02/2024,1\n", "the values disagree", "month first")]
    [InlineData("x;label\n1,234;0\n2,500;1\n", "nothing in the file settles whether the decimal", "a decimal comma")]
    [InlineData("x,label\n\"1,234\",0\n900,1\n", "nothing in the file settles whether the decimal", "a decimal point")]
    public async Task A_guess_at_a_format_is_told(string csv, string doubt, string choice)
    {
        var warning = Assert.Single((await Files.LoadAsync(csv)).Warnings).Text;

        Assert.StartsWith($"a.csv, column 'x': {doubt}", warning);
        Assert.Contains(choice, warning);
    }

    [Fact]
    public async Task Every_row_is_accounted_for_with_its_line_and_reason()
    {
        var csv = Files.Table("age,label", 40, row => $"{20 + row},{row % 2}") + "=oops,1\n1,2,3\n\n50,\n51,NA\n,1\n";
        var rejected = new StringWriter();

        var dataset = await Files.LoadAsync([csv], """{ "missing": "drop" }""", rejected);

        Assert.Equal((40, new RowCounts { Read = 45, Rejected = 5 }), (dataset.Count, dataset.Rows));
        Assert.Equal(
            """
            file,line,column,reason
            a.csv,42,age,'=oops' is not a number
            a.csv,43,,"the row has 3 fields and the header has 2; a value with the separator needs quotes"
            a.csv,45,label,the label is missing
            a.csv,46,label,the label is missing
            a.csv,47,age,the value is missing

            """,
            rejected.ToString());
        Assert.Equal(["Rejected 2 ", "Set aside 2", "Dropped 1 r"], dataset.WarningTexts().Select(text => text[..11]));
    }

    [Theory]
    [InlineData("north", 1)]
    [InlineData("Total", 0)]
    public async Task A_last_row_of_totals_is_rejected_unless_others_say_the_same(string area, int rejected)
    {
        var csv = Files.Table("area,label", 20, row => $"{(row % 2 == 0 ? area : "south")},{row}.5") + "Total,200\n";

        Assert.Equal(rejected, (await Files.LoadAsync(csv)).Rows.Rejected);
    }

    [Fact]
    public async Task Past_a_tenth_of_unreadable_rows_the_run_fails_but_unlabelled_rows_do_not_count()
    {
        const string Recipe = """{ "features": { "x": "number" } }""";
        static string Csv(int broken) =>
            Files.Table("x,label", 100, row => $"{(row < broken ? "no" : row)},{(row < 60 ? row % 2 : "")}");
        var rejected = new StringWriter();

        var error = await Assert.ThrowsAsync<InputException>(() => Files.LoadAsync([Csv(11)], Recipe, rejected));

        Assert.Equal(50, (await Files.LoadAsync(Csv(10), Recipe)).Count);
        Assert.StartsWith("11 of 100 rows cannot be read", error.Message);
        Assert.EndsWith("a.csv, line 2, column 'x': 'no' is not a number.", error.Message);
        Assert.Contains("a.csv,12,x,", rejected.ToString());
    }

    [Fact]
    public async Task What_the_recipe_names_and_the_file_lacks_is_a_warning_with_a_suggestion()
    {
        var dataset = await Files.LoadAsync(
            "age,height,blank,label\n1,2,,0\n3,4,NA,1\n",
            """
            {
              "group": "family", "ignore": ["note"],
              "features": { "age": "category", "hieght": "number", "blank": "number" }
            }
            """);

        Assert.Equal(ColumnKind.Category, Assert.Single(dataset.Features).Spec.Kind);
        Assert.Null(dataset.Keys);
        Assert.Equal(
            [
                "The group column 'family' is absent from a.csv, so it is not used.",
                "No file has the column 'note' to ignore.",
                "The feature 'hieght' is absent from a.csv, so it is left out. Did you mean 'height'?",
                "Left out as empty: 'blank'.",
            ],
            dataset.WarningTexts());
    }

    [Theory]
    [InlineData("x,y\n1,0\n2,1\n", "{}", "no column named 'label' or 'target'")]
    [InlineData("x,churn\n1,0\n2,1\n", """{ "target": "chrun" }""", "Did you mean 'churn'?")]
    [InlineData("x,y\n1,0\n2,1\n", """{ "target": "Y", "features": { "y": "number" } }""", "'y' is the target")]
    [InlineData("x,label\n", "{}", "has no rows of data")]
    [InlineData("x,label\n1,a\n2,A\n", "{}", "only one class")]
    [InlineData("x,label\n1,\n2,\n", "{}", "No row has a label")]
    [InlineData("x,label\n1,0\n1,1\n", "{}", "no usable feature to learn from. Left out as the same")]
    [InlineData("x,z,label\n1,,0\n,1,1\n", """{ "missing": "drop" }""", "leaves none")]
    [InlineData(
        "x,label\n1,0\n2,1\n", """{ "escalate": { "always": [{ "column": "x", "contains": "1" }] } }""", "numbers")]
    public async Task A_data_set_that_cannot_be_learned_from_says_why(string csv, string recipe, string expected) =>
        Assert.Contains(expected, await Files.RefusalAsync(csv, recipe));

    [Theory]
    [InlineData("""{ "target": "chat" }""")]
    [InlineData("""{ "weight": "chat" }""")]
    [InlineData("""{ "features": { "chat": "text" } }""")]
    public async Task The_error_for_a_column_that_the_file_lacks_suggests_an_alias(string recipe) => Assert.Contains(
        """add "aliases": { "chat": ["ITS NAME"] } to the recipe""",
        await Files.RefusalAsync("message,label\nhello,0\nhelp,1\n", recipe));

    [Fact]
    public async Task Beyond_the_budget_whole_groups_are_sampled_and_counted()
    {
        var csv = Files.Table("call,x,label", 90_000, row => $"{row / 3},{row},{row / 3 % 2}");

        var dataset = await Files.LoadAsync([csv], """{ "group": "call" }""", budget: new LoadBudget(Cells: 90_000));

        Assert.InRange(dataset.Count, 21_000, 24_000);
        Assert.Equal(90_000 - dataset.Count, dataset.Rows.SampledOut);
        Assert.All(dataset.Keys!.CountBy(key => key), group => Assert.Equal(3, group.Value));
        Assert.Equal(dataset.Numbers("x").Select(row => (double)((int)row / 3 % 2)), dataset.Target.Values);
        Assert.Contains("a sample of about 25%", Assert.Single(dataset.Warnings).Text);
    }

    [Theory]
    [InlineData("""{ "features": { "x": "number" } }""", true)]
    [InlineData("""{ "features": { "x": "number" }, "group": "visit no" }""", false)]
    [InlineData("""{ "features": { "x": "number" }, "target": "coin" }""", false)]
    public async Task A_column_whose_groups_share_the_label_is_named_even_if_it_is_no_feature(string recipe, bool warns)
    {
        var random = new Random(1);
        var labels = random.GetItems([0, 1], 300);
        var csv =
            Files.Table("Visit No,x,coin,label", 900, row => $"{row / 3},{row / 9},{random.Next(2)},{labels[row / 3]}");

        var dataset = await Files.LoadAsync(csv, recipe);

        Assert.Equal(warns, dataset.Warnings.Any(warning => warning.Text.Contains("\"group\": \"Visit No\"")));
    }

    [Theory]
    [InlineData("fire-2000-2018.csv.gz", 175_296, 9)]
    [InlineData("fire-portal-2020.csv", 9_735, 9)]
    [InlineData("fire-portal-2017.csv", 7_704, 9)]
    [InlineData("fire-snake-case-2018.csv", 10_000, 8)]
    [InlineData("fire-api.csv", 1_000, 9)]
    public async Task The_shipped_recipe_reads_every_row_of_every_export(string file, int rows, int features)
    {
        var recipe = RecipeReader.Parse(ShippedRecipes.Find("fire-calls"), "fire-calls");

        var dataset = await DatasetLoader.ReadAsync(ReferenceData.PathOf(file), recipe, Files.Cancellation);

        Assert.Equal((rows, features), (dataset.Count, dataset.Features.Count));
    }

    [Fact]
    public async Task A_table_for_profiling_keeps_its_ids_and_constants()
    {
        using var folder = new TemporaryFolder();

        var table =
            await TableLoader.ReadAsync(folder.Write("a.csv", "id,same,blank,\n1,a,,\n2,a,,\n"), Files.Cancellation);

        Assert.Equal(["id", "same", "blank"], table.Columns.Select(column => column.Spec.Name));
        Assert.Equal(2, table.Count);
    }
}
