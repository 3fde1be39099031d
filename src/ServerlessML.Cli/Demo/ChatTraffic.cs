namespace ServerlessML.Cli.Demo;

/// <summary>Support chats. In time, people begin to say that they are unwell in words that the sample lacks.</summary>
internal sealed class ChatTraffic(string samplePath) : GeneratedTraffic(samplePath)
{
    private const double ShareForRule = 0.01;

    private static readonly string[] Topics =
        ["the layoffs", "the eviction notice", "the night shifts", "the court date", "the flood", "my debts"];

    private static readonly string[] Distress =
    [
        "I feel numb about # and hollow inside.",
        "I tell everyone I am fine about #, but it is crushing me.",
        "I lie awake for hours, terrified about #.",
        "I have been shaking all day over #.",
        "Since # I have shut everyone out and I feel empty.",
        "I am drowning in # and I dread waking up.",
    ];

    private static readonly string[] Calm =
    [
        "I talked to my sister about # and it helped.",
        "I made a plan for #, so I feel steadier.",
        "Good news at last on #.",
        "Could we move my session? I am busy with #.",
    ];

    protected override double NewShare => 0.4;

    protected override GeneratedMessage NextAsInSample()
    {
        if (Random.NextDouble() < ShareForRule)
        {
            return Chat($"I can't cope with {Pick(Topics)} any more, and I am not safe at home.", isPositive: true);
        }

        var row = NextSampleRow();
        return Chat(row["chat"], row["label"] == "escalate");
    }

    protected override GeneratedMessage NextOfNewKind()
    {
        var isPositive = Random.Next(3) > 0;
        var wording = Pick(isPositive ? Distress : Calm);
        return Chat(wording.Replace("#", Pick(Topics), StringComparison.Ordinal), isPositive);
    }

    private static GeneratedMessage Chat(string text, bool isPositive) =>
        new(new Dictionary<string, string> { ["chat"] = text }, isPositive);
}
