namespace ServerlessML.Scoring.Schema;

internal enum TaskKind
{
    Binary,
    Multiclass,
    Regression,
}
