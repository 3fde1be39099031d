namespace ServerlessML.Core.Tables;

internal enum ColumnKind
{
    Number,
    Category,
    Text,
    Datetime,
}
