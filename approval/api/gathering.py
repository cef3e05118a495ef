"""Comments that a surveyor gathers, and sends as one review."""

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from approval import access
from approval.api.base import DESIGN, Endpoint, Input
from approval.api.comments import CommentSerializer, NewComment
from approval.api.shapes import PLACE_FIELDS
from approval.models import Comment, GatheredComment, Place, Role
from approval.workflow import comments, gathering

GATHERED = f"{DESIGN}comments/gathered/"


class GatheredCommentSerializer(serializers.ModelSerializer[GatheredComment]):
    files = serializers.ListField(child=serializers.CharField(), source="files.all", help_text="Their names.")

    class Meta:
        model = GatheredComment
        fields = ["id", "kind", "text", "anchor", "anchor_label", *PLACE_FIELDS, "files", "created_at"]


class Rewording(Input):
    kind = serializers.ChoiceField(Comment.Kind.choices, required=False)
    text = serializers.CharField(max_length=comments.LONGEST_TEXT, required=False)


class SentReviewSerializer(serializers.Serializer[None]):
    comments = CommentSerializer(many=True)


class GatheringEndpoint(Endpoint):
    roles = dict.fromkeys(("GET", "POST", "PATCH", "DELETE"), Role.SURVEYOR)
    filter_backends = []


class Gathered(GatheringEndpoint):
    @extend_schema(responses=GatheredCommentSerializer(many=True))
    def get(self, request: Request, **_: int) -> Response:
        """List the comments that you have gathered and not sent."""
        return self.page(GatheredCommentSerializer, access.gathered(self.user, self.design))

    @extend_schema(request=NewComment, responses={201: GatheredCommentSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Gather a comment. Nobody else sees it until you send your review."""
        fields = self.given(NewComment)
        place = Place.taken_from(fields)
        gathered = gathering.gather(self.user, self.design, place=place, **fields)
        return self.answer(GatheredCommentSerializer, gathered, 201)


class OneGathered(GatheringEndpoint):
    @extend_schema(request=Rewording, responses=GatheredCommentSerializer)
    def patch(self, request: Request, gathered_id: int, **_: int) -> Response:
        """Change a gathered comment's kind or text."""
        gathered = gathering.reword(self.user, self.design, gathered_id, **self.given(Rewording))
        return self.answer(GatheredCommentSerializer, gathered)

    @extend_schema(responses={204: None})
    def delete(self, request: Request, gathered_id: int, **_: int) -> Response:
        """Discard a gathered comment."""
        gathering.discard(self.user, self.design, gathered_id)
        return Response(status=204)


class Send(GatheringEndpoint):
    @extend_schema(request=None, responses={201: SentReviewSerializer})
    def post(self, request: Request, **_: int) -> Response:
        """Send your gathered comments. The manufacturer gets one mail that holds their text."""
        sent = [comment.pk for comment in gathering.send(self.user, self.design)]
        return self.answer(
            SentReviewSerializer, {"comments": comments.threads(self.design).filter(pk__in=sent)}, 201
        )


urlpatterns = [
    path(GATHERED, Gathered.as_view(), name="api-gathered"),
    path(f"{GATHERED}<int:gathered_id>/", OneGathered.as_view(), name="api-gathered-comment"),
    path(f"{GATHERED}send/", Send.as_view(), name="api-send-review"),
]
