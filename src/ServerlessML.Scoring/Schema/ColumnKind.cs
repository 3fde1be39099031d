namespace ServerlessML.Scoring.Schema;

internal enum ColumnKind
{
    Number,
    Category,
    Text,
    Datetime,
}
