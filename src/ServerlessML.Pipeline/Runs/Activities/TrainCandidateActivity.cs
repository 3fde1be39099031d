using System.Text.Json.Serialization;
using ServerlessML.Scoring.Notices;
using ServerlessML.Training.Selection;

namespace ServerlessML.Pipeline.Runs.Activities;

internal sealed record TrainCandidateInput(RunRequest Request, [property: JsonPropertyName("Index")] int CandidateIndex)
    : ActivityInput(Request);

internal sealed record TrainCandidateOutput : ActivityOutput;

/// <summary>Cross-validates one candidate, and stores its trial.</summary>
internal sealed class TrainCandidateActivity(ActivityServices services)
    : RunActivity<TrainCandidateInput, TrainCandidateOutput>(ActivityNames.Train, services)
{
    /// <summary>Whether its learner fits one model at a time. False until this process has loaded the run.</summary>
    public bool IsSerial(TrainCandidateInput input) =>
        Services.Experiments.Find(input.Request.Id)?.Experiment.Candidates[input.CandidateIndex].IsSerial == true;

    protected override int IndexOf(TrainCandidateInput input) => input.CandidateIndex;

    protected override string Describe(Run run, TrainCandidateInput input) => "Training it";

    /// <summary>The run goes on with the other candidates, and its leaderboard gives the cause.</summary>
    protected override async Task<TrainCandidateOutput> GiveUpAsync(
        Run run, TrainCandidateInput input, Notice cause, CancellationToken cancellation)
    {
        var index = input.CandidateIndex;
        var trials = new TrialFiles(Services.Store, run);
        if (!await trials.HasAsync(index, cancellation))
        {
            await trials.WriteAsync(index, Trial.Failed(index, cause.Text), cancellation);
        }

        return new TrainCandidateOutput();
    }

    protected override async Task<TrainCandidateOutput> ExecuteAsync(
        Run run, TrainCandidateInput input, CancellationToken cancellation)
    {
        var index = input.CandidateIndex;
        var trials = new TrialFiles(Services.Store, run);
        if (!await trials.HasAsync(index, cancellation))
        {
            var (experiment, _) = await Services.Experiments.GetWithEmbeddingsAsync(run, cancellation);
            Services.Progress?.Trying(experiment, index);
            var trial = experiment.CrossValidate(index, cancellation);
            await trials.WriteAsync(index, trial, cancellation);
            Services.Progress?.Tried(experiment, trial);
        }

        return new TrainCandidateOutput();
    }
}
