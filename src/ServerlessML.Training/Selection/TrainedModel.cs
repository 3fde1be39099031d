using ServerlessML.Scoring.Models;
using ServerlessML.Training.Evaluation;

namespace ServerlessML.Training.Selection;

internal sealed record TrainedModel(Model Model, Assessment Assessment);
