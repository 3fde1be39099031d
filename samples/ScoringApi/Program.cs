using System.Text.Json;
using ServerlessML;

var builder = WebApplication.CreateBuilder(args);
var path = builder.Configuration["model"]
    ?? throw new InvalidOperationException("Name an exported model with --model FILE.");

// Loaded once, at start-up, so that a damaged file stops the app. All requests share it.
builder.Services.AddSingleton(ScoringModel.Load(path));

var app = builder.Build();

app.MapPost("/score", (JsonElement row, ScoringModel model) =>
{
    var result = model.Score(row);
    return result.Error is null ? Results.Ok(result) : Results.UnprocessableEntity(result);
});

// It has no authentication, so it listens to this machine only.
var port = app.Configuration.GetValue("port", defaultValue: 5000);
app.Run($"http://127.0.0.1:{port}");
