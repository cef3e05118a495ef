"""Who sees what, and who may do what. Pages and API both ask here.

What a user may not see does not exist for them (404). An action outside their role is refused (403).
Administrators look after accounts and see no designs.
"""

from typing import Any
from uuid import UUID

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404
from django.shortcuts import get_object_or_404
from django.utils import timezone

from approval.models import (
    AccountEvent,
    Analysis,
    ApiToken,
    Approval,
    Audience,
    AuditEvent,
    CoveredShip,
    Decision,
    Design,
    Document,
    FeedEntry,
    GatheredComment,
    HeldUpload,
    InternalNote,
    LibraryMaterial,
    Rescreening,
    Revision,
    Role,
    ScratchCopy,
    State,
    User,
    Webhook,
)
from approval.models.designs import ISSUED_ROWS
from approval.models.scratch import KEPT_FOR

ONE_WITH_ROLE = {
    Role.MANUFACTURER: "a manufacturer",
    Role.SURVEYOR: "a surveyor",
    Role.ADMIN: "an administrator",
}


def user_of(request: Any) -> User:
    """The user of a request that has passed the login or token check."""
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user


def require(user: User, *roles: Role) -> None:
    if user.role not in roles:
        raise PermissionDenied(f"Only {' or '.join(ONE_WITH_ROLE[role] for role in roles)} may do this.")


def require_owner(user: User, design: Design | LibraryMaterial) -> None:
    """Of a design, or of a material in the library."""
    require(user, Role.MANUFACTURER)
    if user.company_id != design.company_id:
        raise Http404


def require_party(user: User, design: Design) -> None:
    """A surveyor, or the design's own manufacturer."""
    if not user.is_surveyor:
        require_owner(user, design)


def require_impartial(user: User, revision: Revision) -> None:
    """A manufacturer's account can later be given the role of surveyor."""
    require(user, Role.SURVEYOR)
    if revision.design.revisions.filter(Q(uploaded_by=user) | Q(submission__submitted_by=user)).exists():
        raise PermissionDenied(
            "You uploaded or submitted a revision of this design, so another surveyor must judge it."
        )


def sees_internal(user: User) -> bool:
    """The society's own business: notes, proposals, and the work that waits for a surveyor."""
    return user.is_surveyor


def side_of(user: User) -> Audience:
    """The audience of what stays with this user's side."""
    return Audience.SOCIETY if user.is_surveyor else Audience.COMPANY


def audience_of_change(revision: Revision) -> Audience:
    """What is done to a draft stays with the company, even after the draft is submitted."""
    return Audience.COMPANY if revision.is_draft else Audience.BOTH


def designs(user: User) -> QuerySet[Design]:
    require(user, Role.MANUFACTURER, Role.SURVEYOR)
    if user.is_surveyor:
        return Design.objects.filter(submitted_at__isnull=False)
    return Design.objects.filter(company=user.company_id, latest__isnull=False)


def revisions(user: User) -> QuerySet[Revision]:
    require(user, Role.MANUFACTURER, Role.SURVEYOR)
    if user.is_surveyor:
        return Revision.objects.exclude(state=State.DRAFT)
    return Revision.objects.filter(design__company=user.company_id, discarded_at=None)


def revisions_of(user: User, design: Design) -> QuerySet[Revision]:
    """For lists: newest first, without the designs' data."""
    found = revisions(user).filter(design=design).select_related("job", "uploaded_by", *ISSUED_ROWS)
    return found.defer("data", "materials", "approval__statement").order_by("-number")


def current_field(user: User) -> str:
    """The field of `Design` that holds the newest revision this user may see."""
    return "submitted" if user.is_surveyor else "latest"


def date_field(user: User) -> str:
    """The field of `Design` that dates that revision. The time of an upload would reveal a draft."""
    return "submitted_at" if user.is_surveyor else "uploaded_at"


def current_revision(user: User, design: Design) -> Revision:
    return getattr(design, current_field(user))


def get_design(user: User, design_id: int) -> Design:
    return get_object_or_404(designs(user).select_related("company", "assignee"), pk=design_id)


def get_revision(user: User, design_id: int, number: int) -> Revision:
    found = revisions(user).select_related("design__company", "design__assignee", "job", "uploaded_by")
    return get_object_or_404(found, design__pk=design_id, number=number)


def get_document(user: User, design_id: int, document_id: int) -> Document:
    """A document is seen through a revision that carries or carried it, or a comment that is about it."""
    design = get_design(user, design_id)
    document = get_object_or_404(design.documents, pk=document_id)
    if not (
        revisions(user).filter(Q(documents=document) | Q(replaced_documents=document)).exists()
        or design.comments.filter(anchor=f"document:{document.pk}").exists()
    ):
        raise Http404
    return document


def get_document_of(revision: Revision, document_id: int) -> Document:
    """One that a revision carries, or that was replaced in it during the review."""
    found = Document.objects.filter(Q(revisions=revision) | Q(replaced_in=revision))
    return get_object_or_404(found.distinct(), pk=document_id)


def revision_showing(user: User, design: Design, document_id: int) -> Revision:
    """The newest revision through which this user sees a document's pages."""
    found = revisions_of(user, design).filter(Q(documents=document_id) | Q(replaced_documents=document_id))
    if revision := found.first():
        return revision
    raise Http404


def notes(user: User, design: Design) -> QuerySet[InternalNote]:
    found = InternalNote.objects.filter(design=design).select_related("author", "comment")
    return found if sees_internal(user) else found.none()


def gathered(user: User, design: Design) -> QuerySet[GatheredComment]:
    """Not even a colleague sees a comment before its author has sent it."""
    found = GatheredComment.objects.filter(revision__design=design, author=user)
    return (
        found.select_related("document", "revision").prefetch_related("files")
        if user.is_surveyor
        else found.none()
    )


def sees_record(user: User, revision: Revision) -> bool:
    """The review record is the society's own business until it is issued."""
    return sees_internal(user) or Approval.objects.filter(revision=revision).exists()


def decisions(user: User, revision: Revision) -> QuerySet[Decision]:
    """A proposal is the society's own business until it is verified."""
    found = revision.decisions.select_related("decided_by", "verified_by", "sent_back_by")
    return found if sees_internal(user) else found.exclude(verified_at=None)


def events_of_side(side: Audience) -> QuerySet[AuditEvent]:
    """The one rule for timelines, the feed and webhooks. The feed applies it whenever a design has news."""
    if side == Audience.SOCIETY:
        found = AuditEvent.objects.filter(design__submitted_at__isnull=False)
        return found.exclude(Q(audience=Audience.COMPANY) | Q(revision__state=State.DRAFT))
    return AuditEvent.objects.exclude(audience=Audience.SOCIETY)


def events(user: User, design: Design) -> QuerySet[AuditEvent]:
    found = events_of_side(side_of(user)).filter(design=design).select_related("actor", "revision")
    return found.defer("revision__data", "revision__materials")


def feed_reader(user: User) -> int:
    require(user, Role.MANUFACTURER, Role.SURVEYOR)
    return user.company_id or FeedEntry.SOCIETY


def feed(user: User) -> QuerySet[FeedEntry]:
    return FeedEntry.objects.filter(reader=feed_reader(user))


def webhooks(user: User) -> QuerySet[Webhook]:
    require(user, Role.MANUFACTURER)
    return Webhook.objects.filter(company=user.company_id).select_related("company", "made_by")


def analyses(user: User, revision: Revision) -> QuerySet[Analysis]:
    hidden = Audience.COMPANY if user.is_surveyor else Audience.SOCIETY
    return revision.analyses.exclude(audience=hidden).select_related("job")


def get_analysis(user: User, revision: Revision, analysis_id: int) -> Analysis:
    return get_object_or_404(analyses(user, revision), pk=analysis_id)


def scratch_copies(user: User, revision: Revision) -> QuerySet[ScratchCopy]:
    """Not even a colleague sees one. Newest first."""
    own = ScratchCopy.objects.filter(user=user, revision=revision, changed_at__gt=timezone.now() - KEPT_FOR)
    return own.select_related("job").order_by("-changed_at")


def get_scratch_copy(user: User, revision: Revision, copy_id: UUID) -> ScratchCopy:
    copy = get_object_or_404(scratch_copies(user, revision), pk=copy_id)
    copy.user, copy.revision = user, revision
    return copy


def approvals(user: User) -> QuerySet[Approval]:
    require(user, Role.MANUFACTURER, Role.SURVEYOR)
    return Approval.objects.all() if user.is_surveyor else Approval.objects.filter(company=user.company_id)


def covered_ships(user: User) -> QuerySet[CoveredShip]:
    """A manufacturer does not learn what another has supplied to the same ship."""
    require(user, Role.MANUFACTURER, Role.SURVEYOR)
    found = CoveredShip.objects.all()
    return found if user.is_surveyor else found.filter(approval__company=user.company_id)


def approvals_by_token(token: str) -> QuerySet[Approval]:
    """For anyone who holds the issued report. `workflow/public_page.py` picks what is shown of it."""
    return Approval.objects.filter(token=token)


def rescreenings(user: User) -> QuerySet[Rescreening]:
    require(user, Role.SURVEYOR)
    return Rescreening.objects.all()


def own_materials(user: User) -> QuerySet[LibraryMaterial]:
    return LibraryMaterial.objects.filter(company__users=user)


def materials(user: User) -> QuerySet[LibraryMaterial]:
    require(user, Role.MANUFACTURER, Role.SURVEYOR)
    return LibraryMaterial.objects.all() if user.is_surveyor else own_materials(user)


def held_uploads(user: User) -> QuerySet[HeldUpload]:
    """Not even a colleague sees an upload before its sender has confirmed it."""
    require(user, Role.MANUFACTURER)
    return user.held_uploads.all()


def tokens(user: User) -> QuerySet[ApiToken]:
    return user.auth_token_set.all()


def account_events(user: User) -> QuerySet[AccountEvent]:
    """Administrators see every change. Others see their own, and their side's members and webhooks."""
    found = AccountEvent.objects.select_related("actor").order_by("-pk")
    membership = Q(action__in=(AccountEvent.JOINED, AccountEvent.LEFT))
    if user.role == Role.ADMIN:
        return found.exclude(membership)
    shared = membership | Q(action__startswith=AccountEvent.OF_WEBHOOKS)
    return found.filter((shared & Q(company=user.company_id)) | (~shared & Q(user=user)))
