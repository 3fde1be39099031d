using Microsoft.DurableTask.Converters;
using ServerlessML.Pipeline.Runs;
using ServerlessML.Pipeline.Runs.Activities;

namespace ServerlessML.Integration.Tests.Compatibility;

/// <summary>Each activity's own types read the one input and output that the released version gave them all.</summary>
public sealed class ActivityJsonTests
{
    private const string Input = """
        {"Request":{"Model":"tickets","Id":"05738f82d6cd6b1e","Settle":"00:00:02","Staged":false},
         "Owner":"8c1f","Index":3,"Error":"The disk is full."}
        """;

    private const string Output = """{"Over":true,"Count":4,"Successor":"4dd3ef4dea8467d8"}""";

    [Fact]
    public void A_released_input_keeps_its_meaning()
    {
        var request = new RunRequest(Sample.Model, "05738f82d6cd6b1e", TimeSpan.FromSeconds(2));

        Assert.Equal(new BeginRunInput(request, "8c1f"), Read<BeginRunInput>(Input));
        Assert.Equal(new IngestFileInput(request, FileIndex: 3), Read<IngestFileInput>(Input));
        Assert.Equal(new PrepareRunInput(request), Read<PrepareRunInput>(Input));
        Assert.Equal(new TrainCandidateInput(request, CandidateIndex: 3), Read<TrainCandidateInput>(Input));
        Assert.Equal(new ConcludeRunInput(request), Read<ConcludeRunInput>(Input));
        Assert.Equal(new FailRunInput(request, "The disk is full."), Read<FailRunInput>(Input));
    }

    [Fact]
    public void A_released_output_keeps_its_meaning()
    {
        ActivityOutput[] outputs =
        [
            Read<BeginRunOutput>(Output), Read<IngestFileOutput>(Output), Read<PrepareRunOutput>(Output),
            Read<TrainCandidateOutput>(Output), Read<ConcludeRunOutput>(Output), Read<FailRunOutput>(Output),
        ];

        Assert.All(outputs, output => Assert.Equal((true, "4dd3ef4dea8467d8"), (output.RunEnded, output.SuccessorId)));
        Assert.Equal(4, Read<BeginRunOutput>(Output).FileCount);
        Assert.Equal(4, Read<PrepareRunOutput>(Output).CandidateCount);
    }

    private static T Read<T>(string json) => JsonDataConverter.Default.Deserialize<T>(json);
}
